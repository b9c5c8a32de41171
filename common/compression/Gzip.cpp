// gzip and BGZF, through zlib.

#include "common/compression/Codec.hpp"

#ifdef TRIO_HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>

#include <cstdint>
#include <new>
#include <utility>

namespace common {
namespace {

constexpr int kRawDeflate = -MAX_WBITS;
/// What the larger of the two compressors takes, with the text that `reopen_stream` decompresses.
constexpr std::size_t kDeflateScratchBytes = 1 << 20;

// The parts of `data_type`, after `inflate` with Z_BLOCK.
constexpr int kUnusedBits = 7;
constexpr int kInLastBlock = 64;
constexpr int kBetweenBlocks = 128;

class GzipDecoder final : public MemberDecoder {
 public:
  /// `body_decoder`, unless it is null, takes over after each member's header. The header is left
  /// to zlib because ISA-L 2.30 misreads one that arrives in pieces.
  explicit GzipDecoder(std::unique_ptr<MemberDecoder> body_decoder)
      : body_decoder_(std::move(body_decoder)) {
    constexpr int kGzipFormat = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, kGzipFormat) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecoder() override { inflateEnd(&stream_); }

  void start_member() override {
    inflateReset(&stream_);
    has_handed_over_ = false;
  }

  bool decode(std::string_view& input, std::span<char>& output) override {
    if (has_handed_over_) return body_decoder_->decode(input, output);
    stream_.next_in = reinterpret_cast<const Bytef*>(input.data());
    stream_.avail_in = static_cast<uInt>(input.size());
    stream_.next_out = reinterpret_cast<Bytef*>(output.data());
    stream_.avail_out = static_cast<uInt>(output.size());
    const int status = inflate(&stream_, body_decoder_ ? Z_BLOCK : Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    // Z_BUF_ERROR only asks for more input.
    if (status != Z_OK && status != Z_BUF_ERROR && status != Z_STREAM_END) throw DecodeError();
    input.remove_prefix(input.size() - stream_.avail_in);
    output = output.last(stream_.avail_out);
    has_handed_over_ = body_decoder_ && (stream_.data_type & kBetweenBlocks) != 0;
    if (has_handed_over_) body_decoder_->start_member();
    return status == Z_STREAM_END;
  }

 private:
  std::unique_ptr<MemberDecoder> body_decoder_;
  bool has_handed_over_ = false;
  z_stream stream_{};
};

std::string little_endian(std::uint64_t number, int bytes) {
  std::string text;
  for (int i = 0; i < bytes; ++i) text += static_cast<char>(number >> 8 * i);
  return text;
}

uLong crc_of(std::string_view text, uLong before) {
  // A null pointer would start the checksum anew.
  if (text.empty()) return before;
  return crc32_z(before, reinterpret_cast<const Bytef*>(text.data()), text.size());
}

/// Makes the deflate stream at offset `start` of `output` one that others can follow, as
/// Z_SYNC_FLUSH does: its last block loses the mark of the last, and an empty stored block leads to
/// a byte boundary. Only decompressing it tells at which bits that block starts and ends.
void reopen_stream(Buffer& output, std::size_t start, std::size_t text_bytes) {
  z_stream stream{};
  if (inflateInit2(&stream, kRawDeflate) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  stream.next_out = reinterpret_cast<Bytef*>(output.room_for(text_bytes + 1));
  stream.avail_out = static_cast<uInt>(text_bytes + 1);
  auto* const bytes = reinterpret_cast<Bytef*>(output.data() + start);
  stream.next_in = bytes;
  stream.avail_in = static_cast<uInt>(output.size() - start);
  std::size_t start_bit = 0;
  std::size_t end_bit = 0;
  while ((stream.data_type & kInLastBlock) == 0) {
    const int status = inflate(&stream, Z_BLOCK);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK || (stream.data_type & kBetweenBlocks) == 0) {
      throw std::logic_error("zlib cannot read what libdeflate wrote");
    }
    const auto unused_bits = static_cast<unsigned>(stream.data_type & kUnusedBits);
    start_bit = std::exchange(end_bit, 8 * stream.total_in - unused_bits);
  }
  bytes[start_bit / 8] &= static_cast<Bytef>(~(1U << start_bit % 8));

  // A stored block has three zero bits, and then at the next byte its size and the inverse of that.
  bytes[end_bit / 8] &= static_cast<Bytef>((1U << end_bit % 8) - 1);
  bytes[end_bit / 8 + 1] = 0;
  output.end_at(output.data() + start + (end_bit + 3 + 7) / 8);
  output.append(little_endian(0, 2) + little_endian(0xFFFF, 2));
}

/// `flush` is Z_FINISH if these are to be the last deflate blocks of a member, or Z_SYNC_FLUSH.
void append_deflated(Buffer& output, std::string_view text, int flush) {
  if (const std::size_t start = output.size(); append_by_libdeflate(output, text)) {
    if (flush != Z_FINISH) reopen_stream(output, start, text.size());
    return;
  }
  constexpr int kDefaultMemoryLevel = 8;
  constexpr std::size_t kFlushBytes = 16;  // deflateBound does not count them.
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kRawDeflate, kDefaultMemoryLevel,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, deflateEnd);
  const std::size_t bound = deflateBound(&stream, text.size()) + kFlushBytes;
  char* const room = output.room_for(bound);
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(room);
  stream.avail_out = static_cast<uInt>(bound);
  const int success = flush == Z_FINISH ? Z_STREAM_END : Z_OK;
  if (deflate(&stream, flush) != success || stream.avail_out == 0) {
    throw std::logic_error("zlib did not compress a block within its own bound");
  }
  output.end_at(room + stream.total_out);
}

/// Makes one member, since some programs read no more than the first. Deflate blocks that end on a
/// byte boundary can simply follow each other.
class GzipEncoder final : public BlockEncoder {
 public:
  std::size_t block_bytes() const override { return 256 << 10; }
  std::size_t scratch_bytes() const override { return kDeflateScratchBytes; }

  void encode(std::string_view block, Buffer& output) const override {
    append_deflated(output, block, Z_SYNC_FLUSH);
  }

  /// The signature, the method, no flags, no time, the usual level, and Unix.
  std::string header() const override { return {"\x1F\x8B\x08\0\0\0\0\0\0\x03", 10}; }

  void update_checksum(std::string_view text) override {
    checksum_ = crc_of(text, checksum_);
    size_ += text.size();
  }

  /// An empty last block, and the low 32 bits of the checksum and the size.
  std::string trailer() const override {
    return little_endian(3, 2) + little_endian(checksum_, 4) + little_endian(size_, 4);
  }

 private:
  uLong checksum_ = 0;
  std::uint64_t size_ = 0;
};

/// Makes each block a few members.
class BgzfEncoder final : public BlockEncoder {
 public:
  std::size_t block_bytes() const override { return 4 * kMemberTextBytes; }
  std::size_t scratch_bytes() const override { return kDeflateScratchBytes; }

  void encode(std::string_view block, Buffer& output) const override {
    for (std::size_t at = 0; at == 0 || at < block.size(); at += kMemberTextBytes) {
      const std::string_view text = block.substr(at, kMemberTextBytes);
      const std::size_t start = output.size();
      output.append(kBgzfEndMarker.substr(0, kBgzfHeaderBytes + 2));
      append_deflated(output, text, Z_FINISH);
      output.append(little_endian(crc_of(text, 0), 4) + little_endian(text.size(), 4));
      // The header ends with the size of the member, less one.
      little_endian(output.size() - start - 1, 2).copy(output.data() + start + kBgzfHeaderBytes, 2);
    }
  }

  std::string trailer() const override { return std::string(kBgzfEndMarker); }

 private:
  /// Even if it does not compress, so much fits in a member.
  static constexpr std::size_t kMemberTextBytes = 0xFF00;
};

}  // namespace

std::unique_ptr<MemberDecoder> make_gzip_decoder() {
  return std::make_unique<GzipDecoder>(make_isal_decoder());
}
std::unique_ptr<MemberDecoder> make_zlib_decoder() {
  return std::make_unique<GzipDecoder>(nullptr);
}
std::unique_ptr<BlockEncoder> make_gzip_encoder() { return std::make_unique<GzipEncoder>(); }
std::unique_ptr<BlockEncoder> make_bgzf_encoder() { return std::make_unique<BgzfEncoder>(); }

}  // namespace common

#else

std::unique_ptr<common::MemberDecoder> common::make_gzip_decoder() { return nullptr; }
std::unique_ptr<common::MemberDecoder> common::make_zlib_decoder() { return nullptr; }
std::unique_ptr<common::BlockEncoder> common::make_gzip_encoder() { return nullptr; }
std::unique_ptr<common::BlockEncoder> common::make_bgzf_encoder() { return nullptr; }

#endif
