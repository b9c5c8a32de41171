#include "extsort/files/keys/CellNumber.hpp"

#include <charconv>

#include "common/text/Ascii.hpp"
#include "extsort/files/keys/Digits.hpp"

namespace extsort::files {
namespace {

using common::take;

bool take_sign(std::string_view& text) { return !take(text, '+') && take(text, '-'); }

/// Whether `digits` could stand before a mark that groups thousands.
bool is_leading_group(std::string_view digits) {
  return !digits.empty() && digits.size() <= 3 && digits[0] != '0';
}

bool take_exponent(std::string_view& text, std::int64_t& exponent) {
  constexpr std::int64_t kMaxExponent = 1'000'000'000'000'000'000;
  const bool negative = take_sign(text);
  const std::string_view digits = common::take_digits(text);
  const bool read = std::from_chars(digits.begin(), digits.end(), exponent).ec == std::errc();
  const bool in_range = exponent <= kMaxExponent;
  if (negative) exponent = -exponent;
  return read && in_range;
}

}  // namespace

bool is_missing(std::string_view cell) {
  return cell.empty() ||
         (cell[0] == 'N' && (cell == "NA" || cell == "N/A" || cell == "NULL" || cell == "NaN"));
}

std::optional<CellNumber> read_cell_number(std::string_view cell, DecimalMark mark,
                                           common::Buffer& scratch) {
  const char grouping = mark == DecimalMark::kPoint ? ',' : '.';
  CellNumber number;
  Decimal& value = number.value;
  value.negative = take_sign(cell);
  value.whole = take_padded_digits(cell);

  std::size_t groups = 0;
  if (cell.starts_with(grouping) && is_leading_group(value.whole)) {
    scratch.clear();
    scratch.append(value.whole);
    for (; take(cell, grouping); ++groups) {
      const std::string_view group = take_padded_digits(cell);
      if (group.size() != 3) return std::nullopt;
      scratch.append(group);
    }
    value.whole = scratch.view();
  }
  const bool has_fraction = take(cell, static_cast<char>(mark));
  value.fraction = take_padded_digits(cell);
  if (value.whole.empty() && value.fraction.empty()) return std::nullopt;

  const bool has_exponent = take(cell, 'e') || take(cell, 'E');
  if (has_exponent && (groups > 0 || !take_exponent(cell, value.exponent))) return std::nullopt;
  if (!cell.empty()) return std::nullopt;

  number.has_mark = has_fraction || groups > 0;
  number.has_one_mark_before_three_digits = has_fraction ? groups == 0 && !has_exponent &&
                                                               value.fraction.size() == 3 &&
                                                               is_leading_group(value.whole)
                                                         : groups == 1;
  return number;
}

}  // namespace extsort::files
