#pragma once

#include "common/compression/BlockCodec.hpp"
#include "common/compression/Compression.hpp"

// zstd, xz and bzip2, through libarchive.

namespace common {

/// See `unpack`.
std::unique_ptr<Source> unpack_with_libarchive(std::unique_ptr<Source> packed,
                                               Compression compression);

/// `file` is for messages.
std::unique_ptr<BlockCodec> make_libarchive_codec(const File& file, Compression compression);

}  // namespace common
