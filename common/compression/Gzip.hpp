#pragma once

#include <functional>
#include <memory>

#include "common/compression/BlockCodec.hpp"
#include "common/compression/Isal.hpp"
#include "common/io/File.hpp"

// gzip, through zlib.

namespace common {

/// See `unpack`. zlib reads the members' headers, and their data too if `inflater` is null.
std::unique_ptr<Source> unpack_gzip(std::unique_ptr<Source> packed,
                                    std::function<void()> on_trailing_bytes,
                                    std::unique_ptr<Inflater> inflater);

/// `file` is for messages.
std::unique_ptr<BlockCodec> make_gzip_codec(const File& file);

}  // namespace common
