#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "common/io/File.hpp"
#include "common/io/PeekableSource.hpp"

// Compressed streams. A build without the library for one throws an Error that names the package.

namespace common {

/// BGZF is gzip in members of at most 64 KiB, the last of which is an end marker. bgzip writes it.
enum class Compression { kNone, kGzip, kBgzf, kZstd, kXz, kBzip2 };

/// How compressed data ends. What comes before any of these can be read.
enum class Ending {
  kClean,
  kTrailingBytes,  ///< Other bytes follow, and are ignored.
  kNoEndMarker,    ///< BGZF that was most likely cut between two members.
};
/// Is told an ending that is not clean.
using EndingSink = std::function<void(Ending)>;

/// "gzip" and so on: also the name of the usual tool. BGZF is "gzip" too.
std::string name_of(Compression compression);

constexpr bool is_gzip(Compression compression) {
  return compression == Compression::kGzip || compression == Compression::kBgzf;
}

/// What the extension of a file's name says.
Compression compression_by_name(std::string_view path);
/// What the next bytes say.
Compression compression_by_signature(PeekableSource& source);

/// The contents of all the members or frames of `compressed`. Damaged or truncated data throws
/// InputError. zstd, xz or bzip2 data that holds more of the same format is decompressed again.
std::unique_ptr<Source> decompress(std::unique_ptr<Source> compressed, Compression compression,
                                   const EndingSink& on_ending);

}  // namespace common
