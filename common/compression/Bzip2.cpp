// bzip2, through libbz2.

#include "common/compression/Codec.hpp"

#ifdef TRIO_HAVE_BZIP2
#include <bzlib.h>

#include <new>

namespace common {
namespace {

class Bzip2Decoder final : public MemberDecoder {
 public:
  ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

  /// The library has no reset. Ending a stream that has not started does nothing.
  void start_member() override {
    BZ2_bzDecompressEnd(&stream_);
    if (BZ2_bzDecompressInit(&stream_, /*verbosity=*/0, /*small=*/0) != BZ_OK) {
      throw std::bad_alloc();
    }
  }

  bool decode(std::string_view& input, std::span<char>& output) override {
    stream_.next_in = const_cast<char*>(input.data());
    stream_.avail_in = static_cast<unsigned>(input.size());
    stream_.next_out = output.data();
    stream_.avail_out = static_cast<unsigned>(output.size());
    const int status = BZ2_bzDecompress(&stream_);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status != BZ_OK && status != BZ_STREAM_END) throw DecodeError();
    input.remove_prefix(input.size() - stream_.avail_in);
    output = output.last(stream_.avail_out);
    return status == BZ_STREAM_END;
  }

 private:
  bz_stream stream_{};
};

/// Makes each block a stream.
class Bzip2Encoder final : public BlockEncoder {
 public:
  std::size_t block_bytes() const override { return 1 << 20; }
  std::size_t scratch_bytes() const override { return 3500 << 10; }

  void encode(std::string_view block, Buffer& output) const override {
    constexpr int kLevel = 3;  // The usual level would take over 7 MiB.
    // The bound that the library's manual gives.
    auto size = static_cast<unsigned>(block.size() + block.size() / 100 + 601);
    char* const room = output.room_for(size);
    char* const text = const_cast<char*>(block.empty() ? "" : block.data());  // Null is refused.
    const int status =
        BZ2_bzBuffToBuffCompress(room, &size, text, static_cast<unsigned>(block.size()), kLevel,
                                 /*verbosity=*/0, /*workFactor=*/0);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status != BZ_OK) throw std::logic_error("libbz2 did not compress a block");
    output.end_at(room + size);
  }
};

}  // namespace

std::unique_ptr<MemberDecoder> make_bzip2_decoder() { return std::make_unique<Bzip2Decoder>(); }
std::unique_ptr<BlockEncoder> make_bzip2_encoder() { return std::make_unique<Bzip2Encoder>(); }

}  // namespace common

#else

std::unique_ptr<common::MemberDecoder> common::make_bzip2_decoder() { return nullptr; }
std::unique_ptr<common::BlockEncoder> common::make_bzip2_encoder() { return nullptr; }

#endif
