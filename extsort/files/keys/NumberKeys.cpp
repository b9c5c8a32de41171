// The encodings of KeyEncoding.hpp for numbers.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <string>

#include "common/cells/DecimalKey.hpp"
#include "extsort/files/keys/KeyEncoding.hpp"

namespace extsort::files {
namespace {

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

constexpr int kMantissaBits = std::numeric_limits<long double>::digits;
static_assert(std::numeric_limits<long double>::is_iec559);
/// x86 pads its 80 bits.
constexpr std::size_t kLongDoubleBytes = kMantissaBits == 64 ? 10 : sizeof(long double);

/// So many digits, and these powers of ten, are exact in a long double.
constexpr std::size_t kExactDigits = kMantissaBits >= 64 ? 19 : 15;
constexpr auto kExactPowers = [] {
  std::array<long double, kMantissaBits >= 64 ? 28 : 23> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// Clinger's fast path (1990): if a number's digits and its power of ten are both exact, their
/// product or quotient is rounded once, just as by strtold. Returns false for all other text.
bool read_short_decimal(std::string_view text, long double& value) {
  const Decimal number = take_numeric(text);
  const std::size_t digits = number.whole.size() + number.fraction.size();
  if (digits == 0 || digits > kExactDigits) return false;
  const auto with_digits = [](std::uint64_t integer, std::string_view more) {
    for (const char digit : more) integer = 10 * integer + static_cast<unsigned>(digit - '0');
    return integer;
  };
  auto exponent = -static_cast<int>(number.fraction.size());
  if (common::take(text, 'e') || common::take(text, 'E')) {
    const bool is_negative = !common::take(text, '+') && common::take(text, '-');
    const std::string_view power = common::take_digits(text);
    if (power.size() > 3) return false;
    exponent += (is_negative ? -1 : 1) * static_cast<int>(with_digits(0, power));
  } else if (text.starts_with('x') || text.starts_with('X')) {
    return false;
  }
  const auto places = static_cast<std::size_t>(std::abs(exponent));
  if (places >= kExactPowers.size()) return false;
  value = static_cast<long double>(with_digits(with_digits(0, number.whole), number.fraction));
  value = exponent < 0 ? value / kExactPowers[places] : value * kExactPowers[places];
  if (number.negative) value = -value;
  return true;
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
  long double value = 0;
  if (!read_short_decimal(text, value)) {
    const std::string terminated(text);
    char* end = nullptr;
    value = std::strtold(terminated.c_str(), &end);
    if (end == terminated.c_str()) return key.append(kNotANumber);
    if (std::isnan(value)) return key.append(std::signbit(value) ? kNegativeNan : kNan);
  }
  if (value == 0) return key.append(kNull);

  key.append(value < 0 ? kNegative : kPositive);
  const std::size_t start = key.size();
  // Positive floating-point numbers, infinity among them, are in the order of their bits.
  const long double magnitude = std::fabs(value);
  const auto* const bytes = reinterpret_cast<const char*>(&magnitude);
  key.end_at(std::reverse_copy(bytes, bytes + kLongDoubleBytes, key.room_for(kLongDoubleBytes)));
  if (value < 0) common::invert_key(key, start);
}

}  // namespace extsort::files
