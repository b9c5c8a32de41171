#include "common/compression/Compression.hpp"

#include <array>
#include <utility>

#include "common/bytes/Ascii.hpp"
#include "common/compression/Gzip.hpp"
#include "common/compression/LibArchive.hpp"
#include "common/io/Paths.hpp"

namespace common {
namespace {

struct Packing {
  Compression compression;
  std::string_view name;
  std::string_view ending;
};

constexpr std::array kPackings = {
    Packing{Compression::kGzip, "gzip", ".gz"}, Packing{Compression::kZstd, "zstd", ".zst"},
    Packing{Compression::kXz, "xz", ".xz"}, Packing{Compression::kBzip2, "bzip2", ".bz2"}};

/// Text may start with "BZh" too, so the block size and the first block's own mark must follow.
bool starts_as_bzip2(PeekableSource& source) {
  if (!source.starts_with("BZh")) return false;
  const std::string start(source.peek(4).substr(0, 4));
  return is_digit(start.back()) && (source.starts_with(start + "1AY&SY") ||
                                    source.starts_with(start + "\x17\x72\x45\x38\x50\x90"));
}

}  // namespace

std::string name_of(Compression compression) {
  for (const Packing& compressing : kPackings) {
    if (compressing.compression == compression) return std::string(compressing.name);
  }
  return "none";
}

Compression compression_by_name(std::string_view path) {
  for (const Packing& compressing : kPackings) {
    if (has_extension(path, compressing.ending)) return compressing.compression;
  }
  return Compression::kNone;
}

Compression compression_by_signature(PeekableSource& source) {
  if (source.starts_with("\x1F\x8B")) return Compression::kGzip;
  // pzstd starts with a frame that holds no data.
  if (source.starts_with("\x28\xB5\x2F\xFD") || source.starts_with("P*M\x18")) {
    return Compression::kZstd;
  }
  if (source.starts_with({"\3757zXZ\0", 6})) return Compression::kXz;
  return starts_as_bzip2(source) ? Compression::kBzip2 : Compression::kNone;
}

std::unique_ptr<Source> decompress(std::unique_ptr<Source> compressed, Compression compression,
                                   std::function<void()> on_trailing_bytes) {
  return compression == Compression::kGzip
             ? decompress_gzip(std::move(compressed), std::move(on_trailing_bytes),
                               make_isal_inflater())
             : decompress_with_libarchive(std::move(compressed), compression);
}

}  // namespace common
