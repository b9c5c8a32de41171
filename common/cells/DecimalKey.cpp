#include "common/cells/DecimalKey.hpp"

namespace common {

void decimal_key::append_long(Buffer& key, Decimal number) {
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

void append_infinity_key(Buffer& key, bool negative) {
  // No positive exponent starts with 0xFF.
  constexpr std::uint64_t kInfinity = decimal_key::kHuge << 8 | 0xFF;
  append_big_endian(key, negative ? ~kInfinity : kInfinity, 2);
}

}  // namespace common
