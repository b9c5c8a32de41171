#pragma once

#include "common/compression/BlockCodec.hpp"
#include "common/compression/Compression.hpp"

// zstd, xz and bzip2, through libarchive.

namespace common {

/// See `decompress`.
std::unique_ptr<Source> decompress_with_libarchive(std::unique_ptr<Source> compressed,
                                                   Compression compression);

/// `file` is for messages.
std::unique_ptr<BlockCodec> make_libarchive_codec(const File& file, Compression compression);

}  // namespace common
