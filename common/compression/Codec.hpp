#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "common/compression/Compression.hpp"
#include "common/system/Buffer.hpp"

// What Decompressor and Compressor need of a format. In every format a file is a sequence of
// self-contained members; zstd calls them frames, and xz and bzip2 call them streams.

namespace common {

/// The empty member that ends a BGZF file.
inline constexpr std::string_view kBgzfEndMarker{
    "\x1F\x8B\x08\x04\0\0\0\0\0\xFF\x06\0BC\x02\0\x1B\0\x03\0\0\0\0\0\0\0\0\0", 28};
/// A BGZF member starts with so many bytes like those of the marker, and then gives its size.
inline constexpr std::size_t kBgzfHeaderBytes = 16;

/// Whether `start` is a gzip header whose first extra field is that of BGZF.
inline bool starts_as_bgzf(std::string_view start) {
  return start.size() >= kBgzfHeaderBytes && start.starts_with(kBgzfEndMarker.substr(0, 4)) &&
         start.substr(12, 4) == kBgzfEndMarker.substr(12, 4);
}

/// Data that a MemberDecoder cannot read. `what()` completes "the gzip data ...".
class DecodeError : public std::runtime_error {
 public:
  explicit DecodeError(const char* cause = "is damaged") : std::runtime_error(cause) {}
};

/// Decompresses one member at a time, and verifies its checksum.
class MemberDecoder {
 public:
  MemberDecoder() = default;
  MemberDecoder(const MemberDecoder&) = delete;
  MemberDecoder& operator=(const MemberDecoder&) = delete;
  virtual ~MemberDecoder() = default;

  virtual void start_member() = 0;
  /// Decodes some of `input` into `output`, and removes from both what it has used. Each must be
  /// under 4 GiB. Returns whether the member has ended. Throws DecodeError.
  virtual bool decode(std::string_view& input, std::span<char>& output) = 0;
};

/// Writes a file as a header, one or more blocks that are compressed independently, and a trailer.
/// Where a block is a whole member, the other two are empty.
class BlockEncoder {
 public:
  BlockEncoder() = default;
  BlockEncoder(const BlockEncoder&) = delete;
  BlockEncoder& operator=(const BlockEncoder&) = delete;
  virtual ~BlockEncoder() = default;

  /// How much text makes a block.
  virtual std::size_t block_bytes() const = 0;
  /// The memory that `encode` takes besides its arguments.
  virtual std::size_t scratch_bytes() const = 0;
  /// Appends at least one byte to `output`. Threads may call this at once.
  virtual void encode(std::string_view block, Buffer& output) const = 0;

  virtual std::string header() const { return ""; }
  /// Gets all the text in order, for a checksum in the trailer.
  virtual void update_checksum(std::string_view /*text*/) {}
  virtual std::string trailer() const { return ""; }
};

/// A compressed format.
struct Codec {
  Compression compression;
  const char* name;
  std::string_view extension;
  const char* library;
  const char* package;
  /// Both return null in a build without the library.
  std::unique_ptr<MemberDecoder> (*make_decoder)();
  std::unique_ptr<BlockEncoder> (*make_encoder)();
  /// Any multiple of this many zero bytes may follow a member. 0 if none may.
  std::size_t padding_bytes = 0;
  /// If set, the data ends at the first bytes after a member that do not start with this.
  /// Otherwise such trailing bytes are an error.
  std::string_view member_signature;
};

/// `compression` is not kNone.
const Codec& codec_of(Compression compression);

// Each library is behind one file.

/// Leaves the members' bodies to ISA-L if the build has it.
std::unique_ptr<MemberDecoder> make_gzip_decoder();
/// Reads gzip with zlib alone.
std::unique_ptr<MemberDecoder> make_zlib_decoder();
/// Reads what follows the header of a gzip member, over twice as fast as zlib.
std::unique_ptr<MemberDecoder> make_isal_decoder();
std::unique_ptr<MemberDecoder> make_zstd_decoder();
std::unique_ptr<MemberDecoder> make_xz_decoder();
std::unique_ptr<MemberDecoder> make_bzip2_decoder();

/// Appends a whole deflate stream, about three times as fast as zlib. Returns false, and appends
/// nothing, in a build without libdeflate.
bool append_by_libdeflate(Buffer& output, std::string_view text);

std::unique_ptr<BlockEncoder> make_gzip_encoder();
std::unique_ptr<BlockEncoder> make_bgzf_encoder();
std::unique_ptr<BlockEncoder> make_zstd_encoder();
std::unique_ptr<BlockEncoder> make_xz_encoder();
std::unique_ptr<BlockEncoder> make_bzip2_encoder();

}  // namespace common
