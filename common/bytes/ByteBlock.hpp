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
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace common {

/// 64 bytes of text, searched all at once. In each mask, bit i stands for byte i.
/// SSE2 is part of every x86-64 processor, and NEON of every arm64, so they need no choice at run
/// time.
class ByteBlock {
 public:
  static constexpr std::size_t kSize = 64;

  explicit ByteBlock(const char* bytes) { load(bytes); }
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
#elif defined(__aarch64__)
  template <std::size_t N>
  std::uint64_t equal_to_any(const std::array<char, N>& wanted) const {
    return mask([&wanted](uint8x16_t lane) {
      uint8x16_t any = vdupq_n_u8(0);
      for (const char c : wanted) any = vorrq_u8(any, equal(lane, static_cast<std::uint8_t>(c)));
      return any;
    });
  }
  std::uint64_t non_ascii() const {
    return mask([](uint8x16_t lane) { return vtstq_u8(lane, vdupq_n_u8(0x80)); });
  }
  unsigned words_starting_with(std::uint16_t wanted) const {
    const uint8x16_t both = vandq_u8(equal(lanes_.val[0], static_cast<std::uint8_t>(wanted)),
                                     equal(lanes_.val[1], static_cast<std::uint8_t>(wanted >> 8)));
    const uint8x16_t bits =
        vandq_u8(both, vreinterpretq_u8_u64(vdupq_n_u64(0x8040'2010'0804'0201)));
    return unsigned{vaddv_u8(vget_low_u8(bits))} | unsigned{vaddv_u8(vget_high_u8(bits))} << 8;
  }

 private:
  /// Deinterleaves the bytes: lane k gets bytes k, k + 4, k + 8, ...
  void load(const char* bytes) { lanes_ = vld4q_u8(reinterpret_cast<const std::uint8_t*>(bytes)); }
  static uint8x16_t equal(uint8x16_t lane, std::uint8_t byte) {
    return vceqq_u8(lane, vdupq_n_u8(byte));
  }
  /// NEON cannot gather one bit of each byte. So the four lanes are shifted into one, which gives
  /// each group of four bytes a nibble, and a narrowing shift packs the nibbles.
  template <typename Test>
  std::uint64_t mask(Test test) const {
    const uint8x16_t low = vsriq_n_u8(test(lanes_.val[1]), test(lanes_.val[0]), 1);
    const uint8x16_t high = vsriq_n_u8(test(lanes_.val[3]), test(lanes_.val[2]), 1);
    const uint8x16_t four = vsriq_n_u8(high, low, 2);
    const uint8x16_t twice = vsriq_n_u8(four, four, 4);
    return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(twice), 4)), 0);
  }

  uint8x16x4_t lanes_;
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

/// The position of the first CR or LF, or the size of `text` if there is none.
inline std::size_t find_line_end(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); at += ByteBlock::kSize) {
    const std::uint64_t ends =
        ByteBlock(text.data() + at, text.size() - at).equal_to_any(std::array{'\n', '\r'});
    if (ends != 0) return at + static_cast<std::size_t>(std::countr_zero(ends));
  }
  return text.size();
}

}  // namespace common
