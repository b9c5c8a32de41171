#include "common/bytes/ByteScanner.hpp"

#include <bit>

#include "common/bytes/ByteBlock.hpp"
#include "common/bytes/WideByteBlock.hpp"

namespace common {
namespace {

/// Lists the set bits of `found`, plus `base`. It writes in eights, some beyond the returned end,
/// so that the number of bits seldom decides a branch.
[[gnu::always_inline]] inline std::uint16_t* list_bits(std::uint64_t found, std::size_t base,
                                                       std::uint16_t* out) {
  std::uint16_t* const end = out + std::popcount(found);
  do {
    for (int i = 0; i < 8; ++i, found &= found - 1) {
      *out++ = static_cast<std::uint16_t>(base + static_cast<std::size_t>(std::countr_zero(found)));
    }
  } while (out < end);
  return end;
}

template <typename Block>
std::uint16_t* list_positions(std::string_view text, ByteScanner::Wanted wanted,
                              std::uint16_t* out) {
  std::size_t at = 0;
  for (; at + Block::kSize <= text.size(); at += Block::kSize) {
    out = list_bits(Block(text.data() + at).equal_to_any(wanted), at, out);
  }
  const std::size_t rest = text.size() - at;
  if (rest == 0) return out;
  const std::uint64_t found = ByteBlock(text.data() + at, rest).equal_to_any(wanted);
  return list_bits(found & ((std::uint64_t{1} << rest) - 1), at, out);
}

#ifdef __x86_64__
[[gnu::target("avx2,bmi,popcnt"), gnu::flatten]] std::uint16_t* list_positions_avx2(
    std::string_view text, const ByteScanner::Wanted& wanted, std::uint16_t* out) {
  return list_positions<WideByteBlock>(text, wanted, out);
}
#endif

std::uint16_t* list_window(std::string_view text, const ByteScanner::Wanted& wanted,
                           std::uint16_t* out) {
#ifdef __x86_64__
  if (WideByteBlock::is_supported()) return list_positions_avx2(text, wanted, out);
#endif
  return list_positions<ByteBlock>(text, wanted, out);
}

}  // namespace

std::size_t ByteScanner::scan_window() {
  while (scanned_ < text_.size()) {
    window_ = scanned_;
    scanned_ += kWindowBytes;
    const std::uint16_t* end =
        list_window(text_.substr(window_, kWindowBytes), wanted_, positions_.data());
    if (end > positions_.data()) return static_cast<std::size_t>(end - positions_.data());
  }
  window_ = text_.size();
  positions_[0] = 0;
  return 1;
}

}  // namespace common
