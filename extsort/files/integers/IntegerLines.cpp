#include "extsort/files/integers/IntegerLines.hpp"

#include <bit>

#include "common/cells/Digits.hpp"
#include "common/text/ByteScanner.hpp"

namespace extsort::files {
namespace {

constexpr std::size_t kMaxDigits = 18;
constexpr std::uint64_t kTenTo8 = 100'000'000;
constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63;

/// The value of the first `count` bytes at `text`, from 1 to 8. Sets bits in `faults` if one of
/// them is not a digit.
std::uint64_t parse_digits(const char* text, std::size_t count, std::uint64_t& faults) {
  std::uint64_t digits = common::digit_values(text) << (64 - 8 * count);
  faults |= common::above_nine(digits);
  // Neighbours combine into numbers of two digits, then four, then eight.
  digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
  digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF;
  return (digits * 10'000 + (digits >> 32)) & 0xFFFFFFFF;
}

/// The eight digits of a number below 10^8, a byte each, in the order of text: the reverse of
/// `parse_digits`. The products and shifts divide by 100 and by 10.
std::uint64_t spread_digits(std::uint64_t number) {
  const std::uint64_t fours = number / 10'000 | number % 10'000 << 32;
  const std::uint64_t hundreds = (fours * 10'486 >> 20) & 0x0000007F0000007F;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
  const std::uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000F;
  return tens | (twos - 10 * tens) << 8;
}

char* print_eight(char* out, std::uint64_t number) {
  common::store(out, spread_digits(number) + common::kEachByte * '0');
  return out + 8;
}

char* print_without_leading_zeros(char* out, std::uint64_t number) {
  const std::uint64_t digits = spread_digits(number);
  const int zeros = std::countr_zero(digits | kSignBit) / 8;
  common::store(out, (digits + common::kEachByte * '0') >> (8 * zeros));
  return out + 8 - zeros;
}

char* print_number(char* out, std::uint64_t number) {
  if (number < kTenTo8) return print_without_leading_zeros(out, number);
  const std::uint64_t high = number / kTenTo8;
  out = high < kTenTo8
            ? print_without_leading_zeros(out, high)
            : print_eight(print_without_leading_zeros(out, high / kTenTo8), high % kTenTo8);
  return print_eight(out, number % kTenTo8);
}

}  // namespace

bool IntegerLines::parse(std::string_view text, common::Buffer& keys) const {
  const std::uint64_t flip = descending ? ~kSignBit : kSignBit;
  keys.clear();
  char* out = keys.room_for((text.size() / 2 + 1) * sizeof flip);
  common::ByteScanner ends(text, 0, terminator);
  common::ByteScanner::Cursor cursor;
  for (std::size_t from = 0; from < text.size(); out += sizeof flip) {
    const std::size_t end = ends.next(cursor);
    const std::uint64_t negative = text[from] == '-' ? 1 : 0;
    const char* digits = text.data() + from + negative;
    const std::size_t count = end - from - negative;
    if (count - 1 >= kMaxDigits || (digits[0] == '0' && end - from > 1)) return false;

    std::uint64_t faults = 0;
    std::size_t done = (count - 1) % 8 + 1;
    std::uint64_t number = parse_digits(digits, done, faults);
    for (; done < count; done += 8)
      number = number * kTenTo8 + parse_digits(digits + done, 8, faults);
    if (faults != 0) return false;
    common::store(out, ((number ^ -negative) + negative) ^ flip);
    from = end + 1;
  }
  keys.end_at(out);
  return true;
}

void IntegerLines::print(std::span<const std::uint64_t> keys, common::Buffer& text) const {
  const std::uint64_t flip = descending ? ~kSignBit : kSignBit;
  const char line_end = terminator;
  char* out = text.room_for(keys.size() * kMaxLineBytes);
  for (const std::uint64_t key : keys) {
    const std::uint64_t value = key ^ flip;
    const std::uint64_t negative = value >> 63;
    *out = '-';
    out = print_number(out + negative, (value ^ -negative) + negative);
    *out++ = line_end;
  }
  text.end_at(out);
}

}  // namespace extsort::files
