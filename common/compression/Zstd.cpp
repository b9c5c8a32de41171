// zstd, through libzstd.

#include "common/compression/Codec.hpp"

#ifdef TRIO_HAVE_ZSTD
#include <zstd.h>
#include <zstd_errors.h>

#include <new>

namespace common {
namespace {

class ZstdDecoder final : public MemberDecoder {
 public:
  ZstdDecoder() {
    if (!context_) throw std::bad_alloc();
  }

  /// The library starts the next frame by itself, be it a skippable one or not.
  void start_member() override {}

  bool decode(std::string_view& input, std::span<char>& output) override {
    ZSTD_inBuffer in{input.data(), input.size(), 0};
    ZSTD_outBuffer out{output.data(), output.size(), 0};
    const std::size_t result = ZSTD_decompressStream(context_.get(), &out, &in);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(result);
    if (error == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (error == ZSTD_error_frameParameter_windowTooLarge) {
      throw DecodeError("needs a window of over 128 MiB; pipe it through zstd -dc --long=31");
    }
    if (error != ZSTD_error_no_error) throw DecodeError();
    input.remove_prefix(in.pos);
    output = output.subspan(out.pos);
    return result == 0;
  }

 private:
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

/// Makes each block a frame.
class ZstdEncoder final : public BlockEncoder {
 public:
  std::size_t block_bytes() const override { return 1 << 20; }
  std::size_t scratch_bytes() const override { return 3500 << 10; }

  void encode(std::string_view block, Buffer& output) const override {
    constexpr int kLevel = 3;
    const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                       ZSTD_freeCCtx);
    if (!context) throw std::bad_alloc();
    check(ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, kLevel));
    check(ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1));
    const std::size_t bound = ZSTD_compressBound(block.size());
    char* const room = output.room_for(bound);
    output.end_at(room +
                  check(ZSTD_compress2(context.get(), room, bound, block.data(), block.size())));
  }

 private:
  static std::size_t check(std::size_t result) {
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(result) != 0) throw std::logic_error("libzstd did not compress a block");
    return result;
  }
};

}  // namespace

std::unique_ptr<MemberDecoder> make_zstd_decoder() { return std::make_unique<ZstdDecoder>(); }
std::unique_ptr<BlockEncoder> make_zstd_encoder() { return std::make_unique<ZstdEncoder>(); }

}  // namespace common

#else

std::unique_ptr<common::MemberDecoder> common::make_zstd_decoder() { return nullptr; }
std::unique_ptr<common::BlockEncoder> common::make_zstd_encoder() { return nullptr; }

#endif
