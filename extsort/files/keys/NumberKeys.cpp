// The encodings of KeyEncoding.hpp for numbers.

#include <cmath>
#include <cstdlib>
#include <limits>
#include <string>

#include "common/cells/DecimalKey.hpp"
#include "extsort/files/keys/KeyEncoding.hpp"

namespace extsort::files {
namespace {

using common::append_big_endian;
using common::Decimal;
using common::take_padded_digits;

bool is_zero(std::string_view digits) {
  return digits.find_first_not_of('0') == std::string_view::npos;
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

void append_numeric_key(common::Buffer& key, std::string_view text) {
  common::append_decimal_key(key, take_numeric(text));
}

void append_human_numeric_key(common::Buffer& key, std::string_view text) {
  constexpr std::string_view kUnits = "KMGTPEZYRQ";
  const Decimal number = take_numeric(text);
  int unit = 0;
  if (!text.empty() && !(is_zero(number.whole) && is_zero(number.fraction))) {
    unit = static_cast<int>(kUnits.find(text[0] == 'k' ? 'K' : text[0]) + 1);
  }
  key.append(static_cast<char>(0x80 + (number.negative ? -unit : unit)));
  common::append_decimal_key(key, number);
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
  if (value < 0) common::invert_key(key, start);
}

}  // namespace extsort::files
