#pragma once

#ifdef __x86_64__
#include <immintrin.h>

#include <array>
#include <cstddef>
#include <cstdint>

namespace common {

/// A ByteBlock in AVX2 registers. A loop that is a template on its block is compiled for this one
/// by a caller with `[[gnu::target("avx2,bmi,popcnt"), gnu::flatten]]`.
class WideByteBlock {
 public:
  static constexpr std::size_t kSize = 64;

  static bool is_supported() {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi");
  }

  [[gnu::target("avx2")]] explicit WideByteBlock(const char* bytes)
      : low_(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes))),
        high_(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes) + 1)) {}

  template <std::size_t N>
  [[gnu::target("avx2")]] std::uint64_t equal_to_any(const std::array<char, N>& wanted) const {
    __m256i low = _mm256_setzero_si256();
    __m256i high = low;
    for (const char c : wanted) {
      low |= _mm256_cmpeq_epi8(low_, _mm256_set1_epi8(c));
      high |= _mm256_cmpeq_epi8(high_, _mm256_set1_epi8(c));
    }
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(low)) |
           std::uint64_t{static_cast<std::uint32_t>(_mm256_movemask_epi8(high))} << 32;
  }

 private:
  __m256i low_, high_;
};

}  // namespace common
#endif
