#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>

#include "common/bytes/Bytes.hpp"

// Digits, eight at a time. A loop over single digits would mispredict at the end of each number.
// Padding must follow the text.

namespace common {

inline constexpr std::uint64_t kEachByte = 0x0101010101010101;

/// The eight bytes at `text`, each digit turned into its value.
inline std::uint64_t digit_values(const char* text) {
  return load<std::uint64_t>(text) ^ (kEachByte * '0');
}

/// Sets the top bit of the first byte that is above 9, and perhaps of later ones.
inline std::uint64_t above_nine(std::uint64_t values) {
  return ((values + kEachByte * 0x76) | values) & (kEachByte * 0x80);
}

/// How many of the eight bytes at `text` are digits before the first that is not.
inline std::size_t leading_digits_of_8(const char* text) {
  return static_cast<std::size_t>(std::countr_zero(above_nine(digit_values(text)))) / 8;
}

/// take_digits for padded text.
[[gnu::always_inline]] inline std::string_view take_padded_digits(std::string_view& text) {
  std::size_t count = 0;
  for (std::size_t found = 16; found == 16 && count < text.size(); count += found) {
    const std::size_t first = leading_digits_of_8(text.data() + count);
    found = first + first / 8 * leading_digits_of_8(text.data() + count + 8);
  }
  const std::string_view digits(text.data(), std::min(count, text.size()));
  text.remove_prefix(digits.size());
  return digits;
}

/// Up to 15 digits as four bits each, the first in the highest bits, and then zeros.
[[gnu::always_inline]] inline std::uint64_t pack_digits(std::string_view digits) {
  const auto pack_8 = [](const char* text) {
    std::uint64_t bits = __builtin_bswap64(load<std::uint64_t>(text)) & (kEachByte * 0x0F);
    bits = (bits | bits >> 4) & 0x00FF00FF00FF00FF;
    bits = (bits | bits >> 8) & 0x0000FFFF0000FFFF;
    return (bits | bits >> 16) & 0xFFFFFFFF;
  };
  const std::uint64_t packed = pack_8(digits.data()) << 32 | pack_8(digits.data() + 8);
  return packed & ~(~std::uint64_t{0} >> (4 * digits.size()));
}

}  // namespace common
