// xz, through liblzma.

#include "common/compression/Codec.hpp"

#ifdef TRIO_HAVE_LZMA
#include <lzma.h>

#include <cstdint>
#include <new>

namespace common {
namespace {

class XzDecoder final : public MemberDecoder {
 public:
  ~XzDecoder() override { lzma_end(&stream_); }

  void start_member() override {
    constexpr std::uint64_t kNoMemoryLimit = UINT64_MAX;
    if (lzma_stream_decoder(&stream_, kNoMemoryLimit, 0) != LZMA_OK) throw std::bad_alloc();
  }

  bool decode(std::string_view& input, std::span<char>& output) override {
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(input.data());
    stream_.avail_in = input.size();
    stream_.next_out = reinterpret_cast<std::uint8_t*>(output.data());
    stream_.avail_out = output.size();
    const lzma_ret status = lzma_code(&stream_, LZMA_RUN);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    // LZMA_BUF_ERROR only asks for more input.
    if (status != LZMA_OK && status != LZMA_BUF_ERROR && status != LZMA_STREAM_END) {
      throw DecodeError();
    }
    input.remove_prefix(input.size() - stream_.avail_in);
    output = output.last(stream_.avail_out);
    return status == LZMA_STREAM_END;
  }

 private:
  lzma_stream stream_{};
};

/// Makes each block a stream.
class XzEncoder final : public BlockEncoder {
 public:
  std::size_t block_bytes() const override { return 1 << 20; }
  std::size_t scratch_bytes() const override { return 3500 << 10; }

  void encode(std::string_view block, Buffer& output) const override {
    constexpr std::uint32_t kLevel = 0;  // The usual level would take 94 MiB.
    const std::size_t bound = lzma_stream_buffer_bound(block.size());
    char* const room = output.room_for(bound);
    std::size_t size = 0;
    const lzma_ret status = lzma_easy_buffer_encode(
        kLevel, LZMA_CHECK_CRC64, nullptr, reinterpret_cast<const std::uint8_t*>(block.data()),
        block.size(), reinterpret_cast<std::uint8_t*>(room), &size, bound);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status != LZMA_OK) throw std::logic_error("liblzma did not compress a block");
    output.end_at(room + size);
  }
};

}  // namespace

std::unique_ptr<MemberDecoder> make_xz_decoder() { return std::make_unique<XzDecoder>(); }
std::unique_ptr<BlockEncoder> make_xz_encoder() { return std::make_unique<XzEncoder>(); }

}  // namespace common

#else

std::unique_ptr<common::MemberDecoder> common::make_xz_decoder() { return nullptr; }
std::unique_ptr<common::BlockEncoder> common::make_xz_encoder() { return nullptr; }

#endif
