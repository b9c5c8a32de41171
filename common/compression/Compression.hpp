#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "common/io/File.hpp"
#include "common/io/PeekableSource.hpp"

// Compressed streams. A build without the library for one throws an Error that names the package.

namespace common {

enum class Compression { kNone, kGzip, kZstd, kXz, kBzip2 };

/// "gzip" and so on: also the name of the usual tool.
std::string name_of(Compression compression);

/// What the extension of a file's name says.
Compression compression_by_name(std::string_view path);
/// What the next bytes say.
Compression compression_by_signature(PeekableSource& source);

/// The contents of all the members or frames of `compressed`. Damaged or truncated data throws
/// InputError. `on_trailing_bytes` is called if other bytes, which are ignored, follow gzip data.
/// zstd, xz or bzip2 data that holds more of the same format is decompressed again.
std::unique_ptr<Source> decompress(std::unique_ptr<Source> compressed, Compression compression,
                                   const std::function<void()>& on_trailing_bytes);

}  // namespace common
