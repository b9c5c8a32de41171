#pragma once

#include <functional>
#include <memory>

#include "common/compression/BlockCodec.hpp"
#include "common/compression/Isal.hpp"
#include "common/io/File.hpp"

// gzip, through zlib.

namespace common {

/// See `decompress`. zlib reads the members' headers, and their data too if `inflater` is null.
std::unique_ptr<Source> decompress_gzip(std::unique_ptr<Source> compressed,
                                        std::function<void()> on_trailing_bytes,
                                        std::unique_ptr<Inflater> inflater);

/// `file` is for messages.
std::unique_ptr<BlockCodec> make_gzip_codec(const File& file);

}  // namespace common
