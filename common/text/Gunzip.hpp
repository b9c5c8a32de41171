#pragma once

#include <memory>
#include <string_view>

#include "common/io/File.hpp"

namespace common {

inline constexpr std::string_view kGzipSignature = "\x1f\x8b";

/// The contents of one or more gzip members. Damaged or truncated data throws InputError, and so
/// does a build without zlib.
std::unique_ptr<Source> gunzip(std::unique_ptr<Source> compressed);

}  // namespace common
