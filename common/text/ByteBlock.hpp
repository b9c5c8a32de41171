#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace common {

/// 64 bytes of text, searched all at once. In each mask, bit i stands for byte i.
/// SSE2 is part of every x86-64 processor, so it needs no choice at run time.
class ByteBlock {
 public:
  static constexpr std::size_t kSize = 64;

  /// Takes the first `kSize` of `available` bytes, and pads with spaces if there are fewer.
  ByteBlock(const char* bytes, std::size_t available) {
    if (available >= kSize) [[likely]] {
      load(bytes);
    } else {
      std::array<char, kSize> padded;
      padded.fill(' ');
      std::memcpy(padded.data(), bytes, available);
      load(padded.data());
    }
  }

#ifdef __SSE2__
  std::uint64_t equal_to(char c) const {
    const __m128i wanted = _mm_set1_epi8(c);
    return top_bits(_mm_cmpeq_epi8(a_, wanted), _mm_cmpeq_epi8(b_, wanted),
                    _mm_cmpeq_epi8(c_, wanted), _mm_cmpeq_epi8(d_, wanted));
  }
  std::uint64_t non_ascii() const { return top_bits(a_, b_, c_, d_); }

 private:
  void load(const char* bytes) {
    const auto* lanes = reinterpret_cast<const __m128i*>(bytes);
    a_ = _mm_loadu_si128(lanes);
    b_ = _mm_loadu_si128(lanes + 1);
    c_ = _mm_loadu_si128(lanes + 2);
    d_ = _mm_loadu_si128(lanes + 3);
  }
  static std::uint64_t top_bits(__m128i a, __m128i b, __m128i c, __m128i d) {
    const auto bits = [](__m128i lane) {
      return static_cast<std::uint64_t>(_mm_movemask_epi8(lane));
    };
    return bits(a) | bits(b) << 16 | bits(c) << 32 | bits(d) << 48;
  }

  __m128i a_, b_, c_, d_;
#else
  std::uint64_t equal_to(char c) const {
    return mask([c](char byte) { return byte == c; });
  }
  std::uint64_t non_ascii() const {
    return mask([](char byte) { return (byte & 0x80) != 0; });
  }

 private:
  void load(const char* bytes) { std::memcpy(bytes_.data(), bytes, kSize); }
  template <typename Predicate>
  std::uint64_t mask(Predicate matches) const {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < kSize; ++i) bits |= std::uint64_t{matches(bytes_[i])} << i;
    return bits;
  }

  std::array<char, kSize> bytes_;
#endif
};

}  // namespace common
