#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

#include "common/bytes/Ascii.hpp"
#include "common/cells/Digits.hpp"
#include "common/cells/KeyBytes.hpp"

// The normalised key of a number (see KeyBytes.hpp), exact at any length.
//
// Zero is the byte 0x80. A positive 0.DIGITS x 10^E is a byte for E (or a mark and eight bytes, if
// E is far from 0), then each digit plus one in four bits, without trailing zeros, then four zero
// bits. A negative number is the inverse of its positive. The first byte is never 0x00 or 0xFF.

namespace common {

/// `whole`.`fraction` times ten to the `exponent`. Padding must follow the digits.
struct Decimal {
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  std::int64_t exponent = 0;
};

namespace decimal_key {

inline constexpr int kZero = 0x80;
inline constexpr int kTiny = 0x81;
inline constexpr int kHuge = 0xFE;
inline constexpr int kExponentBias = 0xB0;
inline constexpr std::size_t kMaxPackedDigits = 15;

constexpr bool fits_in_a_byte(std::int64_t exponent) {
  return exponent + kExponentBias > kTiny && exponent + kExponentBias < kHuge;
}

/// For a number without leading zeros, whose `exponent` is E.
void append_long(Buffer& key, Decimal number);

}  // namespace decimal_key

[[gnu::always_inline]] inline void append_decimal_key(Buffer& key, Decimal number) {
  while (take(number.whole, '0')) continue;
  number.exponent += static_cast<std::int64_t>(number.whole.size());
  if (number.whole.empty()) {
    while (take(number.fraction, '0')) --number.exponent;
    if (number.fraction.empty()) return key.append(static_cast<char>(decimal_key::kZero));
  }
  if (number.whole.size() + number.fraction.size() > decimal_key::kMaxPackedDigits ||
      !decimal_key::fits_in_a_byte(number.exponent)) {
    return decimal_key::append_long(key, number);
  }

  // The same bytes, without a branch on the sign or the length.
  std::uint64_t digits = pack_digits(number.whole);
  if (!number.fraction.empty()) digits |= pack_digits(number.fraction) >> (4 * number.whole.size());
  const int unused = std::countr_zero(digits) / 4;
  digits += 0x1111111111111111ULL << (4 * unused);
  const std::uint64_t flip = -std::uint64_t{number.negative};
  const auto exponent = static_cast<std::uint64_t>(number.exponent + decimal_key::kExponentBias);
  char* out = key.room_for(1 + sizeof digits);
  out[0] = static_cast<char>(exponent ^ flip);
  store(out + 1, __builtin_bswap64(digits ^ flip));
  key.end_at(out + 2 + (16 - unused) / 2);
}

/// Beyond every Decimal of its sign.
void append_infinity_key(Buffer& key, bool negative);

}  // namespace common
