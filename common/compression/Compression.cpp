#include "common/compression/Compression.hpp"

#include <array>
#include <stdexcept>
#include <utility>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"
#include "common/compression/Codec.hpp"
#include "common/compression/Decompressor.hpp"
#include "common/io/Paths.hpp"

namespace common {
namespace {

constexpr std::array kCodecs = {
    Codec{.compression = Compression::kGzip,
          .name = "gzip",
          .extension = ".gz",
          .library = "zlib",
          .package = "zlib1g-dev",
          .make_decoder = make_gzip_decoder,
          .make_encoder = make_gzip_encoder,
          .padding_bytes = 1,  // Tape archivers add it.
          .member_signature = "\x1F\x8B"},
    Codec{.compression = Compression::kBgzf,
          .name = "gzip",
          .extension = ".bgz",
          .library = "zlib",
          .package = "zlib1g-dev",
          .make_decoder = make_gzip_decoder,
          .make_encoder = make_bgzf_encoder,
          .padding_bytes = 1,
          .member_signature = "\x1F\x8B"},
    Codec{.compression = Compression::kZstd,
          .name = "zstd",
          .extension = ".zst",
          .library = "libzstd",
          .package = "libzstd-dev",
          .make_decoder = make_zstd_decoder,
          .make_encoder = make_zstd_encoder},
    Codec{.compression = Compression::kXz,
          .name = "xz",
          .extension = ".xz",
          .library = "liblzma",
          .package = "liblzma-dev",
          .make_decoder = make_xz_decoder,
          .make_encoder = make_xz_encoder,
          .padding_bytes = 4},
    Codec{.compression = Compression::kBzip2,
          .name = "bzip2",
          .extension = ".bz2",
          .library = "libbz2",
          .package = "libbz2-dev",
          .make_decoder = make_bzip2_decoder,
          .make_encoder = make_bzip2_encoder,
          .padding_bytes = 1,
          .member_signature = "BZh"},
};

/// A skippable frame may come first: one of sixteen magic numbers, and a 32-bit size. In text, the
/// high byte of that size would be a tab or above.
bool starts_as_zstd(PeekableSource& source) {
  if (source.starts_with("\x28\xB5\x2F\xFD")) return true;
  const std::string first(source.peek(1).substr(0, 1));
  if (first < "P" || first > "_" || !source.starts_with(first + "*M\x18")) return false;
  const std::string_view header = source.peek(8);
  return header.size() >= 8 && static_cast<unsigned char>(header[7]) < '\t';
}

/// Text may start with "BZh" too, so the block size must follow, and then the magic number of a
/// block or of the end.
bool starts_as_bzip2(PeekableSource& source) {
  if (!source.starts_with("BZh")) return false;
  const std::string start(source.peek(4).substr(0, 4));
  return is_digit(start.back()) && (source.starts_with(start + "1AY&SY") ||
                                    source.starts_with(start + "\x17\x72\x45\x38\x50\x90"));
}

}  // namespace

const Codec& codec_of(Compression compression) {
  for (const Codec& codec : kCodecs) {
    if (codec.compression == compression) return codec;
  }
  throw std::logic_error("uncompressed data has no codec");
}

std::string name_of(Compression compression) {
  return std::string(compression == Compression::kNone ? "none" : codec_of(compression).name);
}

Compression compression_by_name(std::string_view path) {
  for (const Codec& codec : kCodecs) {
    if (has_extension(path, codec.extension)) return codec.compression;
  }
  return Compression::kNone;
}

Compression compression_by_signature(PeekableSource& source) {
  if (source.starts_with("\x1F\x8B")) {
    return starts_as_bgzf(source.peek(kBgzfHeaderBytes)) ? Compression::kBgzf : Compression::kGzip;
  }
  if (starts_as_zstd(source)) return Compression::kZstd;
  if (source.starts_with({"\3757zXZ\0", 6})) return Compression::kXz;
  return starts_as_bzip2(source) ? Compression::kBzip2 : Compression::kNone;
}

std::unique_ptr<Source> decompress(std::unique_ptr<Source> compressed, Compression compression,
                                   const EndingSink& on_ending) {
  constexpr int kMaxLayers = 24;  // Data can be made to decompress to itself.
  for (int layer = 0; layer < kMaxLayers; ++layer) {
    auto contents = std::make_unique<PeekableSource>(
        std::make_unique<Decompressor>(std::move(compressed), codec_of(compression), on_ending));
    if (is_gzip(compression) || compression_by_signature(*contents) != compression) {
      return contents;
    }
    compressed = std::move(contents);
  }
  throw InputError(compressed->name() + " is compressed too many times over");
}

}  // namespace common
