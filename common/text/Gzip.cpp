#include "common/text/Gzip.hpp"

#include "common/Error.hpp"

#ifdef TRIO_HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <new>
#include <utility>
#include <vector>

namespace common {
namespace {

constexpr int kGzipFormat = 16 + MAX_WBITS;
/// zlib counts in 32 bits.
constexpr std::size_t kMaxZlibBytes = std::size_t{1} << 30;

class GzipSource final : public Source {
 public:
  GzipSource(std::unique_ptr<Source> packed, std::function<void()> on_trailing_bytes)
      : packed_(std::move(packed)), on_trailing_bytes_(std::move(on_trailing_bytes)) {
    if (inflateInit2(&stream_, kGzipFormat) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  const std::string& name() const override { return packed_->name(); }

  std::size_t read(std::span<char> buffer) override {
    const auto room = static_cast<uInt>(std::min(buffer.size(), kMaxZlibBytes));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = room;
    while (stream_.avail_out == room) {
      if (state_ == State::kBetweenMembers) state_ = start_member();
      if (state_ == State::kEnded) return 0;
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_STREAM_END) {
        state_ = State::kBetweenMembers;
      } else if (status == Z_BUF_ERROR) {
        if (!refill()) throw InputError(name() + ": the gzip data is cut short");
      } else if (status == Z_MEM_ERROR) {
        throw std::bad_alloc();
      } else if (status != Z_OK) {
        throw InputError(name() + ": the gzip data is damaged");
      }
    }
    return room - stream_.avail_out;
  }

 private:
  enum class State { kBetweenMembers, kInMember, kEnded };

  /// Reads more after the bytes not yet used.
  bool refill() {
    std::copy_n(stream_.next_in, stream_.avail_in, input_.begin());
    const std::size_t count = packed_->read(std::span(input_).subspan(stream_.avail_in));
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in += static_cast<uInt>(count);
    return count > 0;
  }

  State start_member() {
    // Tape archivers pad with zeros.
    for (;; ++stream_.next_in, --stream_.avail_in) {
      if (stream_.avail_in == 0 && !refill()) return State::kEnded;
      if (*stream_.next_in != 0) break;
    }
    // Half of a signature is a member that is cut short.
    const bool has_two_bytes = stream_.avail_in > 1 || refill();
    if (stream_.next_in[0] != 0x1F || (has_two_bytes && stream_.next_in[1] != 0x8B)) {
      on_trailing_bytes_();
      return State::kEnded;
    }
    inflateReset(&stream_);
    return State::kInMember;
  }

  std::unique_ptr<Source> packed_;
  std::function<void()> on_trailing_bytes_;
  std::vector<char> input_ = std::vector<char>(32 << 10);
  z_stream stream_{};
  State state_ = State::kBetweenMembers;
};

class GzipPacker final : public Packer {
 public:
  explicit GzipPacker(File& file) : file_(file) {
    constexpr int kUsualMemoryLevel = 8;
    if (deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kGzipFormat, kUsualMemoryLevel,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~GzipPacker() override { deflateEnd(&stream_); }

  void write(std::string_view bytes) override {
    for (std::size_t at = 0; at < bytes.size(); at += kMaxZlibBytes) {
      pack(bytes.substr(at, kMaxZlibBytes), Z_NO_FLUSH);
    }
  }
  void finish() override { pack("", Z_FINISH); }

 private:
  void pack(std::string_view bytes, int flush) {
    stream_.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream_.avail_in = static_cast<uInt>(bytes.size());
    do {
      stream_.next_out = reinterpret_cast<Bytef*>(output_.data());
      stream_.avail_out = static_cast<uInt>(output_.size());
      deflate(&stream_, flush);  // It cannot fail on a stream in good order.
      file_.write({output_.data(), output_.size() - stream_.avail_out});
    } while (stream_.avail_out == 0);
  }

  File& file_;
  std::vector<char> output_ = std::vector<char>(64 << 10);
  z_stream stream_{};
};

}  // namespace

std::unique_ptr<Source> unpack_gzip(std::unique_ptr<Source> packed,
                                    std::function<void()> on_trailing_bytes) {
  return std::make_unique<GzipSource>(std::move(packed), std::move(on_trailing_bytes));
}

std::unique_ptr<Packer> make_gzip_packer(File& file) { return std::make_unique<GzipPacker>(file); }

}  // namespace common

#else

std::unique_ptr<common::Source> common::unpack_gzip(std::unique_ptr<Source> packed,
                                                    std::function<void()> /*on_trailing_bytes*/) {
  throw InputError(packed->name() +
                   ": this build has no zlib and cannot read gzip; pipe the file through gzip -dc, "
                   "or install zlib1g-dev and build again");
}

std::unique_ptr<common::Packer> common::make_gzip_packer(File& file) {
  throw UsageError(file.name() +
                   ": this build has no zlib and cannot write gzip; pipe the output through gzip, "
                   "or install zlib1g-dev and build again");
}

#endif
