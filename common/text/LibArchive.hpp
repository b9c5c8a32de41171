#pragma once

#include "common/text/Compression.hpp"

// The part of Compression.hpp that libarchive does: zstd, xz and bzip2.

namespace common {

std::unique_ptr<Source> unpack_with_libarchive(std::unique_ptr<Source> packed,
                                               Compression compression);
std::unique_ptr<Packer> make_libarchive_packer(File& file, Compression compression);

}  // namespace common
