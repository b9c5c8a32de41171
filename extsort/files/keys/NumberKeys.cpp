// The encodings of KeyEncoding.hpp for numbers.
//
// Zero is the byte 0x80. A positive 0.DIGITS x 10^E is a byte for E (or a mark and eight bytes, if
// E is far from 0), then each digit plus one in four bits, without trailing zeros, then four zero
// bits. A negative number is the inverse of its positive.

#include <cmath>
#include <cstdlib>
#include <limits>
#include <string>

#include "common/text/Ascii.hpp"
#include "extsort/files/keys/Digits.hpp"
#include "extsort/files/keys/KeyEncoding.hpp"

namespace extsort::files {
namespace {

constexpr int kZero = 0x80;
constexpr int kTiny = 0x81;
constexpr int kHuge = 0xFE;
constexpr int kExponentBias = 0xB0;
constexpr std::size_t kMaxPackedDigits = 15;

bool is_zero(std::string_view digits) {
  return digits.find_first_not_of('0') == std::string_view::npos;
}

bool fits_in_a_byte(std::int64_t exponent) {
  return exponent + kExponentBias > kTiny && exponent + kExponentBias < kHuge;
}

/// For a number without leading zeros, whose `exponent` is E.
void append_long_decimal(common::Buffer& key, Decimal number) {
  const std::size_t start = key.size();
  if (fits_in_a_byte(number.exponent)) {
    key.append(static_cast<char>(number.exponent + kExponentBias));
  } else {
    key.append(static_cast<char>(number.exponent < 0 ? kTiny : kHuge));
    append_big_endian(key, static_cast<std::uint64_t>(number.exponent), 8);
  }
  while (number.fraction.ends_with('0')) number.fraction.remove_suffix(1);
  while (number.fraction.empty() && number.whole.ends_with('0')) number.whole.remove_suffix(1);
  int high_bits = 0;
  for (const std::string_view digits : {number.whole, number.fraction}) {
    for (const char digit : digits) {
      const int bits = digit - '0' + 1;
      if (high_bits != 0) key.append(static_cast<char>(high_bits | bits));
      high_bits = high_bits != 0 ? 0 : bits << 4;
    }
  }
  key.append(static_cast<char>(high_bits));
  if (number.negative) invert_key(key, start);
}

[[gnu::always_inline]] inline void append_decimal(common::Buffer& key, Decimal number) {
  while (common::take(number.whole, '0')) continue;
  number.exponent += static_cast<std::int64_t>(number.whole.size());
  if (number.whole.empty()) {
    while (common::take(number.fraction, '0')) --number.exponent;
    if (number.fraction.empty()) return key.append(static_cast<char>(kZero));
  }
  if (number.whole.size() + number.fraction.size() > kMaxPackedDigits ||
      !fits_in_a_byte(number.exponent)) {
    return append_long_decimal(key, number);
  }

  // The same bytes, without a branch on the sign or the length.
  std::uint64_t digits = pack_digits(number.whole);
  if (!number.fraction.empty()) digits |= pack_digits(number.fraction) >> (4 * number.whole.size());
  const int unused = std::countr_zero(digits) / 4;
  digits += 0x1111111111111111ULL << (4 * unused);
  const std::uint64_t flip = -std::uint64_t{number.negative};
  char* out = key.room_for(1 + sizeof digits);
  out[0] = static_cast<char>(static_cast<std::uint64_t>(number.exponent + kExponentBias) ^ flip);
  common::store(out + 1, __builtin_bswap64(digits ^ flip));
  key.end_at(out + 2 + (16 - unused) / 2);
}

/// Removes what -n reads from the start of `text`. Anything else is zero.
[[gnu::always_inline]] inline Decimal take_numeric(std::string_view& text) {
  text = skip_blanks(text);
  Decimal number;
  number.negative = common::take(text, '-');
  number.whole = take_padded_digits(text);
  number.fraction = common::take(text, '.') ? take_padded_digits(text) : text.substr(0, 0);
  return number;
}

}  // namespace

void append_decimal_key(common::Buffer& key, Decimal number) { append_decimal(key, number); }

void append_numeric_key(common::Buffer& key, std::string_view text) {
  append_decimal(key, take_numeric(text));
}

void append_human_numeric_key(common::Buffer& key, std::string_view text) {
  constexpr std::string_view kUnits = "KMGTPEZY";
  const Decimal number = take_numeric(text);
  int unit = 0;
  if (!text.empty() && !(is_zero(number.whole) && is_zero(number.fraction))) {
    unit = static_cast<int>(kUnits.find(text[0] == 'k' ? 'K' : text[0]) + 1);
  }
  key.append(static_cast<char>(kZero + (number.negative ? -unit : unit)));
  append_decimal_key(key, number);
}

void append_general_numeric_key(common::Buffer& key, std::string_view text) {
  enum Kind : char { kNotANumber, kNan, kNegativeNan, kNegative, kNull, kPositive };
  const std::string terminated(text);
  char* end = nullptr;
  const long double value = std::strtold(terminated.c_str(), &end);
  if (end == terminated.c_str()) return key.append(kNotANumber);
  if (std::isnan(value)) return key.append(std::signbit(value) ? kNegativeNan : kNan);
  if (value == 0) return key.append(kNull);

  key.append(value < 0 ? kNegative : kPositive);
  const std::size_t start = key.size();
  if (std::isinf(value)) {
    append_big_endian(key, 0xFFFF, 2);
  } else {
    int exponent = 0;
    long double mantissa = std::frexp(std::fabs(value), &exponent);
    append_big_endian(key, static_cast<std::uint16_t>(0x8000 + exponent), 2);
    for (int bits = 0; bits < std::numeric_limits<long double>::digits; bits += 64) {
      mantissa *= 0x1p64L;
      const auto word = static_cast<std::uint64_t>(mantissa);
      append_big_endian(key, word, 8);
      mantissa -= static_cast<long double>(word);
    }
  }
  if (value < 0) invert_key(key, start);
}

}  // namespace extsort::files
