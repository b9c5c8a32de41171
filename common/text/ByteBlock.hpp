#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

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
  template <std::size_t N>
  std::uint64_t equal_to_any(const std::array<char, N>& wanted) const {
    const auto matches = [&wanted](__m128i lane) {
      __m128i any = _mm_setzero_si128();
      for (const char c : wanted) any = _mm_or_si128(any, _mm_cmpeq_epi8(lane, _mm_set1_epi8(c)));
      return any;
    };
    return top_bits(matches(a_), matches(b_), matches(c_), matches(d_));
  }
  std::uint64_t non_ascii() const { return top_bits(a_, b_, c_, d_); }
  /// Here bit i stands for the four bytes from 4i on, the first two of which must be `wanted`.
  unsigned words_starting_with(std::uint16_t wanted) const {
    const __m128i all = _mm_set1_epi16(static_cast<short>(wanted));
    const auto equal = [all](__m128i lane) {
      return _mm_slli_epi32(_mm_cmpeq_epi16(lane, all), 16);
    };
    return static_cast<unsigned>(_mm_movemask_epi8(_mm_packs_epi16(
        _mm_packs_epi32(equal(a_), equal(b_)), _mm_packs_epi32(equal(c_), equal(d_)))));
  }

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
  template <std::size_t N>
  std::uint64_t equal_to_any(const std::array<char, N>& wanted) const {
    return mask(
        [&wanted](char byte) { return std::count(wanted.begin(), wanted.end(), byte) > 0; });
  }
  std::uint64_t non_ascii() const {
    return mask([](char byte) { return (byte & 0x80) != 0; });
  }
  unsigned words_starting_with(std::uint16_t wanted) const {
    unsigned bits = 0;
    for (std::size_t i = 0; i < kSize / 4; ++i)
      bits |= unsigned{std::memcmp(&bytes_[4 * i], &wanted, sizeof wanted) == 0} << i;
    return bits;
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

/// The place of the first CR or LF, or the size of `text` if there is none.
inline std::size_t find_line_end(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); at += ByteBlock::kSize) {
    const std::uint64_t ends =
        ByteBlock(text.data() + at, text.size() - at).equal_to_any(std::array{'\n', '\r'});
    if (ends != 0) return at + static_cast<std::size_t>(std::countr_zero(ends));
  }
  return text.size();
}

}  // namespace common
