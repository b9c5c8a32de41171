#include "common/compression/Gzip.hpp"

#include "common/Error.hpp"

#ifdef TRIO_HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <new>
#include <utility>
#include <vector>

namespace common {
namespace {

class GzipSource final : public Source {
 public:
  GzipSource(std::unique_ptr<Source> compressed, std::function<void()> on_trailing_bytes,
             std::unique_ptr<Inflater> inflater)
      : compressed_(std::move(compressed)),
        on_trailing_bytes_(std::move(on_trailing_bytes)),
        inflater_(std::move(inflater)) {
    constexpr int kGzipFormat = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, kGzipFormat) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  const std::string& name() const override { return compressed_->name(); }

  std::size_t read(std::span<char> buffer) override {
    constexpr std::size_t kMostBytes = 1 << 30;  // The libraries count in 32 bits.
    buffer = buffer.first(std::min(buffer.size(), kMostBytes));
    std::span<char> room = buffer;
    while (room.size() == buffer.size()) {
      if (state_ == State::kBetweenMembers) state_ = start_member();
      if (state_ == State::kEnded) return 0;
      const bool had_input = !unread_.empty();
      const Status status =
          state_ == State::kInInflater ? inflater_->inflate(unread_, room) : run_zlib(room);
      if (status == Status::kDamaged) throw InputError(name() + ": the gzip data is damaged");
      if (status == Status::kEnded) {
        state_ = State::kBetweenMembers;
      } else if (!had_input && room.size() == buffer.size() && !refill()) {
        throw InputError(name() + ": the gzip data is cut short");
      }
    }
    return buffer.size() - room.size();
  }

 private:
  using Status = Inflater::Status;
  enum class State { kBetweenMembers, kInZlib, kInInflater, kEnded };

  /// Reads more after the bytes not yet used.
  bool refill() {
    const std::size_t kept = unread_.size();
    std::memmove(input_.data(), unread_.data(), kept);
    unread_ = {input_.data(), kept + compressed_->read(std::span(input_).subspan(kept))};
    return unread_.size() > kept;
  }

  State start_member() {
    // Tape archivers pad with zeros.
    for (;; unread_.remove_prefix(1)) {
      if (unread_.empty() && !refill()) return State::kEnded;
      if (unread_[0] != 0) break;
    }
    // Half of a signature is a member that is cut short.
    const bool has_two_bytes = unread_.size() > 1 || refill();
    if (!unread_.starts_with(has_two_bytes ? "\x1F\x8B" : "\x1F")) {
      on_trailing_bytes_();
      return State::kEnded;
    }
    inflateReset(&stream_);
    return State::kInZlib;
  }

  /// Like Inflater::inflate, but from the start of a member. If there is an inflater, it takes over
  /// after the header: ISA-L 2.30 misreads a header that arrives in pieces.
  Status run_zlib(std::span<char>& room) {
    stream_.next_in = reinterpret_cast<const Bytef*>(unread_.data());
    stream_.avail_in = static_cast<uInt>(unread_.size());
    stream_.next_out = reinterpret_cast<Bytef*>(room.data());
    stream_.avail_out = static_cast<uInt>(room.size());
    const int status = inflate(&stream_, inflater_ ? Z_BLOCK : Z_NO_FLUSH);
    unread_.remove_prefix(unread_.size() - stream_.avail_in);
    room = room.last(stream_.avail_out);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_STREAM_END) return Status::kEnded;
    if (status != Z_OK && status != Z_BUF_ERROR) return Status::kDamaged;
    constexpr int kBeforeBlock = 128;
    if (inflater_ && (stream_.data_type & kBeforeBlock) != 0) {
      inflater_->start_member();
      state_ = State::kInInflater;
    }
    return Status::kGoesOn;
  }

  std::unique_ptr<Source> compressed_;
  std::function<void()> on_trailing_bytes_;
  std::unique_ptr<Inflater> inflater_;
  std::vector<char> input_ = std::vector<char>(64 << 10);
  std::string_view unread_ = "";  ///< In `input_`. Never null, for memmove.
  z_stream stream_{};
  State state_ = State::kBetweenMembers;
};

/// Makes one member, since some programs read no more than the first. Deflate blocks that end on a
/// byte boundary can simply follow each other.
class GzipCodec final : public BlockCodec {
 public:
  std::size_t block_bytes() const override { return 256 << 10; }
  std::size_t scratch_bytes() const override { return 300 << 10; }

  std::string compress(std::string_view block) const override {
    constexpr int kBareFormat = -MAX_WBITS;
    constexpr int kUsualMemoryLevel = 8;
    constexpr std::size_t kFlushBytes = 16;  // deflateBound does not count them.
    z_stream stream{};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kBareFormat, kUsualMemoryLevel,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> ending(&stream, deflateEnd);
    std::string compressed(deflateBound(&stream, block.size()) + kFlushBytes, '\0');
    stream.next_in = reinterpret_cast<const Bytef*>(block.data());
    stream.avail_in = static_cast<uInt>(block.size());
    stream.next_out = reinterpret_cast<Bytef*>(compressed.data());
    stream.avail_out = static_cast<uInt>(compressed.size());
    if (deflate(&stream, Z_SYNC_FLUSH) != Z_OK || stream.avail_out == 0) {
      throw std::logic_error("zlib did not compress a block within its own bound");
    }
    compressed.resize(stream.total_out);
    return compressed;
  }

  /// The signature, the method, no flags, no time, the usual level, and Unix.
  std::string head() const override { return {"\x1F\x8B\x08\0\0\0\0\0\0\x03", 10}; }

  void sum_up(std::string_view text) override {
    // A null pointer would start the checksum anew.
    if (text.empty()) return;
    checksum_ = crc32_z(checksum_, reinterpret_cast<const Bytef*>(text.data()), text.size());
    size_ += text.size();
  }

  /// An empty last block, and the low 32 bits of the checksum and the size.
  std::string tail() const override {
    std::string bytes("\x03\0", 2);
    for (const std::uint64_t number : {std::uint64_t{checksum_}, size_}) {
      for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(number >> shift);
    }
    return bytes;
  }

 private:
  uLong checksum_ = 0;
  std::uint64_t size_ = 0;
};

}  // namespace

std::unique_ptr<Source> decompress_gzip(std::unique_ptr<Source> compressed,
                                        std::function<void()> on_trailing_bytes,
                                        std::unique_ptr<Inflater> inflater) {
  return std::make_unique<GzipSource>(std::move(compressed), std::move(on_trailing_bytes),
                                      std::move(inflater));
}

std::unique_ptr<BlockCodec> make_gzip_codec(const File& /*file*/) {
  return std::make_unique<GzipCodec>();
}

}  // namespace common

#else

std::unique_ptr<common::Source> common::decompress_gzip(std::unique_ptr<Source> compressed,
                                                        std::function<void()> /*on_trailing_bytes*/,
                                                        std::unique_ptr<Inflater> /*inflater*/) {
  throw InputError(compressed->name() +
                   ": this build has no zlib and cannot read gzip; pipe the file through gzip -dc, "
                   "or install zlib1g-dev and build again");
}

std::unique_ptr<common::BlockCodec> common::make_gzip_codec(const File& file) {
  throw UsageError(file.name() +
                   ": this build has no zlib and cannot write gzip; pipe the output through gzip, "
                   "or install zlib1g-dev and build again");
}

#endif
