#pragma once

#include "common/text/Compression.hpp"

// The part of Compression.hpp that zlib does.

namespace common {

std::unique_ptr<Source> unpack_gzip(std::unique_ptr<Source> packed,
                                    std::function<void()> on_trailing_bytes);
std::unique_ptr<Packer> make_gzip_packer(File& file);

}  // namespace common
