#include "common/text/ByteScanner.hpp"

#include <bit>

#include "common/text/ByteBlock.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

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

std::uint16_t* list_places(std::string_view text, std::size_t from,
                           const ByteScanner::Wanted& wanted, std::uint16_t* out) {
  for (std::size_t at = from; at < text.size(); at += ByteBlock::kSize) {
    const std::size_t available = text.size() - at;
    std::uint64_t found = ByteBlock(text.data() + at, available).equal_to_any(wanted);
    if (available < ByteBlock::kSize) found &= (std::uint64_t{1} << available) - 1;
    out = list_bits(found, at, out);
  }
  return out;
}

#ifdef __x86_64__
[[gnu::target("avx2,bmi,popcnt")]] std::uint16_t* list_places_avx2(
    std::string_view text, const ByteScanner::Wanted& wanted, std::uint16_t* out) {
  const __m256i a = _mm256_set1_epi8(wanted[0]);
  const __m256i b = _mm256_set1_epi8(wanted[1]);
  const __m256i c = _mm256_set1_epi8(wanted[2]);
  const __m256i d = _mm256_set1_epi8(wanted[3]);
  std::size_t at = 0;
  for (; at + 64 <= text.size(); at += 64) {
    std::uint64_t found = 0;
    for (const std::size_t half : {0U, 32U}) {
      const __m256i bytes =
          _mm256_loadu_si256(reinterpret_cast<const __m256i*>(text.data() + at + half));
      const __m256i any = _mm256_cmpeq_epi8(bytes, a) | _mm256_cmpeq_epi8(bytes, b) |
                          _mm256_cmpeq_epi8(bytes, c) | _mm256_cmpeq_epi8(bytes, d);
      found |= std::uint64_t{static_cast<std::uint32_t>(_mm256_movemask_epi8(any))} << half;
    }
    out = list_bits(found, at, out);
  }
  _mm256_zeroupper();
  return list_places(text, at, wanted, out);
}
#endif

std::uint16_t* list_window(std::string_view text, const ByteScanner::Wanted& wanted,
                           std::uint16_t* out) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi")) {
    return list_places_avx2(text, wanted, out);
  }
#endif
  return list_places(text, 0, wanted, out);
}

}  // namespace

std::size_t ByteScanner::scan_window() {
  while (scanned_ < text_.size()) {
    window_ = scanned_;
    scanned_ += kWindowBytes;
    const std::uint16_t* end =
        list_window(text_.substr(window_, kWindowBytes), wanted_, places_.data());
    if (end > places_.data()) return static_cast<std::size_t>(end - places_.data());
  }
  window_ = text_.size();
  places_[0] = 0;
  return 1;
}

}  // namespace common
