#include "common/text/Gunzip.hpp"

#include "common/Error.hpp"

#ifdef TRIO_HAVE_ZLIB
#include <zlib.h>

#include <algorithm>
#include <new>
#include <utility>
#include <vector>

namespace common {
namespace {

class GzipSource final : public Source {
 public:
  explicit GzipSource(std::unique_ptr<Source> compressed) : compressed_(std::move(compressed)) {
    constexpr int kGzipFormat = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, kGzipFormat) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  const std::string& name() const override { return compressed_->name(); }

  std::size_t read(std::span<char> buffer) override {
    const auto room = static_cast<uInt>(std::min(buffer.size(), std::size_t{1} << 30));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = room;
    while (stream_.avail_out == room) {
      if (between_members_ && !start_member()) return 0;
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_STREAM_END) {
        between_members_ = true;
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
  bool refill() {
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in = static_cast<uInt>(compressed_->read(input_));
    return stream_.avail_in > 0;
  }

  /// Passes the zeros that tape archivers pad with. Returns false if nothing follows.
  bool start_member() {
    for (;; ++stream_.next_in, --stream_.avail_in) {
      if (stream_.avail_in == 0 && !refill()) return false;
      if (*stream_.next_in != 0) break;
    }
    inflateReset(&stream_);
    between_members_ = false;
    return true;
  }

  std::unique_ptr<Source> compressed_;
  std::vector<char> input_ = std::vector<char>(32 << 10);
  z_stream stream_{};
  bool between_members_ = true;
};

}  // namespace

std::unique_ptr<Source> gunzip(std::unique_ptr<Source> compressed) {
  return std::make_unique<GzipSource>(std::move(compressed));
}

}  // namespace common

#else

std::unique_ptr<common::Source> common::gunzip(std::unique_ptr<Source> compressed) {
  throw InputError(compressed->name() +
                   ": this build has no zlib and cannot read gzip; pipe the file through gzip -dc");
}

#endif
