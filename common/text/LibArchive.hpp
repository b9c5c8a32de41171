#pragma once

#include "common/text/BlockCodec.hpp"
#include "common/text/Compression.hpp"

// zstd, xz and bzip2, through libarchive.

namespace common {

/// See `unpack`.
std::unique_ptr<Source> unpack_with_libarchive(std::unique_ptr<Source> packed,
                                               Compression compression);

/// `file` is for messages.
std::unique_ptr<BlockCodec> make_libarchive_codec(const File& file, Compression compression);

}  // namespace common
