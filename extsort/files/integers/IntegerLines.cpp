#include "extsort/files/integers/IntegerLines.hpp"

#include <array>
#include <bit>
#include <cstring>

#include "common/bytes/ByteScanner.hpp"
#include "common/cells/Digits.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace extsort::files {
namespace {

constexpr std::size_t kMaxDigits = 18;
constexpr std::uint64_t kTenTo4 = 10'000;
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

/// The value of the `count` bytes that end at offset `end` of `text`, from 1 to kMaxDigits.
[[gnu::always_inline]] inline std::uint64_t parse_number(const char* text, std::size_t end,
                                                         std::size_t count, std::uint64_t& faults) {
#ifdef __SSE2__
  // The same steps on 16 bytes at once, of which those before the number are cleared.
  if (count <= 16 && end >= 16) [[likely]] {
    const __m128i bytes = common::load<__m128i>(text + end - 16) ^ _mm_set1_epi8('0');
    __m128i digits =
        _mm_andnot_si128(common::load<__m128i>(common::mask_of_first(16 - count)), bytes);
    faults |= static_cast<unsigned>(_mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x76))));
    digits = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
    digits = _mm_madd_epi16(digits, _mm_set1_epi32(1 << 16 | 100));
    digits = _mm_madd_epi16(_mm_packs_epi32(digits, digits), _mm_set1_epi32(1 << 16 | 10'000));
    const auto halves = common::load<std::uint64_t>(reinterpret_cast<const char*>(&digits));
    return (halves & 0xFFFFFFFF) * kTenTo8 + (halves >> 32);
  }
#endif
  const char* const start = text + end - count;
  std::size_t done = (count - 1) % 8 + 1;
  std::uint64_t number = parse_digits(start, done, faults);
  for (; done < count; done += 8) number = number * kTenTo8 + parse_digits(start + done, 8, faults);
  return number;
}

/// The eight digits of a number below 10^8, a byte each, in the order of text: the reverse of
/// `parse_digits`. The products and shifts divide by 100 and by 10.
constexpr std::uint64_t spread_digits(std::uint64_t number) {
  const std::uint64_t fours = number / 10'000 | number % 10'000 << 32;
  const std::uint64_t hundreds = (fours * 10'486 >> 20) & 0x0000007F0000007F;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
  const std::uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000F;
  return tens | (twos - 10 * tens) << 8;
}

constexpr auto kFourDigits = [] {
  std::array<std::uint32_t, kTenTo4> texts{};
  for (std::size_t number = 0; number < texts.size(); ++number) {
    texts[number] =
        static_cast<std::uint32_t>((spread_digits(number) + common::kEachByte * '0') >> 32);
  }
  return texts;
}();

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
    const std::uint64_t number = parse_number(text.data(), end, count, faults);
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
  // Sorted numbers differ from their neighbours mostly in the last digits. The text before the
  // last four is printed once for all the numbers that share it, and then copied.
  std::uint64_t least = 0;   // The least of them, as a value.
  std::uint64_t shared = 0;  // How many there are.
  std::array<char, 16> head{};
  std::size_t head_size = 0;
  std::size_t reflection = 0;  // 9999 if they are negative, since their digits then count down.
  for (const std::uint64_t key : keys) {
    const std::uint64_t value = key ^ flip;
    if (value - least < shared) {
      std::memcpy(out, head.data(), 16);
      out += head_size;
      common::store(out,
                    kFourDigits[reflection == 0 ? value - least : reflection - (value - least)]);
      out += 4;
    } else {
      const std::uint64_t negative = value >> 63;
      const std::uint64_t number = (value ^ -negative) + negative;
      char* const start = out;
      *out = '-';
      out = print_number(out + negative, number);
      std::memcpy(head.data(), start, 16);
      head_size = static_cast<std::size_t>(out - start) - 4;
      shared = number >= kTenTo4 ? kTenTo4 : 0;
      reflection = negative * (kTenTo4 - 1);
      least = value - (negative != 0 ? reflection - number % kTenTo4 : number % kTenTo4);
    }
    *out++ = line_end;
  }
  text.end_at(out);
}

}  // namespace extsort::files
