#include "common/cells/CellSize.hpp"

#include <algorithm>
#include <cstdint>
#include <string>

#include "common/bytes/Ascii.hpp"
#include "common/cells/Folding.hpp"

namespace common {
namespace {

/// The power of 1024 that `unit` stands for, in any letter case.
std::optional<std::size_t> power_of_unit(std::string_view unit) {
  constexpr std::string_view kPrefixes = "KMGTPEZYRQ";
  const auto is = [&unit](std::string_view word) { return equal_ignoring_case(unit, word); };
  if (is("") || is("B") || is("byte") || is("bytes")) return 0;
  const std::size_t prefix = kPrefixes.find(to_upper(unit[0]));
  unit.remove_prefix(1);
  if (prefix == kPrefixes.npos || !(is("") || is("B") || is("iB") || is("i"))) return std::nullopt;
  return prefix + 1;
}

/// Long multiplication of decimal `digits`. `factor` is at most 2^60, so that a carry fits.
void multiply_digits(std::string& digits, std::uint64_t factor) {
  std::uint64_t carry = 0;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    carry += static_cast<std::uint64_t>(*digit - '0') * factor;
    *digit = static_cast<char>('0' + carry % 10);
    carry /= 10;
  }
  digits.insert(0, std::to_string(carry));
}

/// Multiplies `value` by 1024 to the `power`. Its digits are then in `scratch`.
void scale_to_bytes(Decimal& value, std::size_t power, Buffer& scratch) {
  std::string digits(value.whole);
  digits += value.fraction;
  while (power > 0) {
    const std::size_t step = std::min<std::size_t>(power, 6);
    multiply_digits(digits, std::uint64_t{1} << (10 * step));
    power -= step;
  }
  scratch.clear();
  scratch.append(digits);
  value.whole = scratch.view().substr(0, digits.size() - value.fraction.size());
  value.fraction = scratch.view().substr(value.whole.size());
}

}  // namespace

std::optional<CellNumber> read_cell_size(std::string_view cell, DecimalMark mark, Buffer& scratch) {
  cell = trimmed_of_spaces(cell);
  std::string_view amount = cell;
  while (!amount.empty() && is_letter(amount.back())) amount.remove_suffix(1);
  const std::optional<std::size_t> power = power_of_unit(cell.substr(amount.size()));
  amount = trimmed_of_spaces(amount);
  if (!power || amount.empty() || !is_digit(amount.back())) return std::nullopt;

  std::optional<CellNumber> size = read_cell_number(amount, mark, scratch);
  if (!size || !size->unit.empty()) return std::nullopt;
  if (*power > 0) scale_to_bytes(size->value, *power, scratch);
  return size;
}

}  // namespace common
