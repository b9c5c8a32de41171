#include "common/cells/CellNumber.hpp"

#include <array>
#include <charconv>
#include <utility>

#include "common/cells/Folding.hpp"

namespace common {
namespace {

constexpr std::string_view kMinusSign = "\u2212";

/// The currencies outside Unicode's block of them. Of two that start or end alike, the longer is
/// first.
constexpr auto kUnits = std::to_array<std::string_view>(
    {"$",   "%",   "£",   "¥",   "¢",   "¤",   "฿",   "֏",   "៛",   "﷼",   "＄",  "￡",
     "￥",  "￦",  "円",  "元",  "zł",  "Kč",  "kr.", "kr",  "Ft",  "lei", "Fr.", "CHF",
     "USD", "EUR", "GBP", "JPY", "CNY", "INR", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN"});

bool take_sign(std::string_view& text) { return !take(text, '+') && take(text, '-'); }

/// Whether `digits` could stand before a mark that groups thousands.
bool is_leading_group(std::string_view digits) {
  return !digits.empty() && digits.size() <= 3 && digits[0] != '0';
}

bool take_exponent(std::string_view& text, std::int64_t& exponent) {
  constexpr std::int64_t kMaxExponent = 1'000'000'000'000'000'000;
  const bool has_minus_sign = text.starts_with(kMinusSign);
  if (has_minus_sign) text.remove_prefix(kMinusSign.size());
  const bool negative = has_minus_sign || take_sign(text);
  const std::string_view digits = take_digits(text);
  const bool read = std::from_chars(digits.begin(), digits.end(), exponent).ec == std::errc();
  const bool in_range = exponent <= kMaxExponent;
  if (negative) exponent = -exponent;
  return read && in_range;
}

/// The mark for thousands that starts `text`, or nothing.
std::string_view grouping_at(std::string_view text, DecimalMark mark) {
  if (text[0] == (mark == DecimalMark::kPoint ? ',' : '.') || text[0] == '\'') {
    return text.substr(0, 1);
  }
  return text.starts_with("’") ? "’"
                               : text.substr(0, text[0] == '\t' ? 0 : leading_space_size(text));
}

/// Moves the groups at the start of `text` onto `digits`, and counts them; 0 if they are malformed.
/// Each has three digits, but in India's `1,23,45,678` only the last.
std::size_t take_groups(std::string_view& text, std::string_view grouping, Buffer& digits) {
  bool in_pairs = false;
  for (std::size_t groups = 1;; ++groups) {
    text.remove_prefix(grouping.size());
    const std::string_view group = take_padded_digits(text);
    const bool is_last = !text.starts_with(grouping);
    if (groups == 1) in_pairs = grouping == "," && group.size() == 2 && digits.size() <= 2;
    if (group.size() != (in_pairs && !is_last ? 2 : 3)) return 0;
    digits.append(group);
    if (is_last) return groups;
  }
}

/// Reads all of `text`, which has no sign or unit, into `number`.
[[gnu::always_inline]] inline bool read_magnitude(std::string_view text, DecimalMark mark,
                                                  Buffer& scratch, CellNumber& number) {
  Decimal& value = number.value;
  value.whole = take_padded_digits(text);
  std::string_view grouping;
  std::size_t groups = 0;
  if (!text.empty() && text[0] != static_cast<char>(mark) && is_leading_group(value.whole) &&
      !(grouping = grouping_at(text, mark)).empty()) {
    scratch.clear();
    scratch.append(value.whole);
    groups = take_groups(text, grouping, scratch);
    if (groups == 0) return false;
    value.whole = scratch.view();
  }
  const bool has_fraction = take(text, static_cast<char>(mark));
  value.fraction = take_padded_digits(text);
  if (value.whole.empty() && value.fraction.empty()) return false;

  const bool has_exponent = take(text, 'e') || take(text, 'E');
  if (has_exponent && (groups > 0 || !take_exponent(text, value.exponent))) return false;

  if (has_fraction) {
    const bool could_be_group =
        groups == 0 && !has_exponent && value.fraction.size() == 3 && is_leading_group(value.whole);
    number.ambiguity = could_be_group ? Ambiguity::kAmbiguous : Ambiguity::kUnambiguous;
  } else if (grouping == "," || grouping == ".") {
    number.ambiguity = groups == 1 ? Ambiguity::kAmbiguous : Ambiguity::kUnambiguous;
  }
  return text.empty();
}

/// Whether `text` is one of U+20A0 to U+20BF, such as `€`.
bool is_currency_symbol(std::string_view text) {
  return text.size() == 3 && text.starts_with("\xE2\x82") && (text[2] & 0xE0) == 0xA0;
}

/// One end of a cell, from which signs and units are taken.
class CellEnd {
 public:
  CellEnd(std::string_view& text, bool is_front) : text_(text), is_front_(is_front) {}

  bool is_at_digit() const { return text_.empty() || is_digit(outer(1)[0]); }

  bool take(std::string_view word) {
    if (outer(word.size()) != word) return false;
    is_front_ ? text_.remove_prefix(word.size()) : text_.remove_suffix(word.size());
    text_ = trimmed_of_spaces(text_);
    return true;
  }

  std::string_view take_unit() {
    std::string_view unit = is_currency_symbol(outer(3)) ? outer(3) : "";
    // A dollar may have its country before it: R$, US$.
    for (std::size_t size = 2; size <= 4 && size <= text_.size(); ++size) {
      const std::string_view dollar = outer(size);
      if (dollar.ends_with('$') && std::all_of(dollar.begin(), dollar.end() - 1, is_letter)) {
        unit = dollar;
      }
    }
    for (std::size_t i = 0; unit.empty() && i < kUnits.size(); ++i) {
      if (outer(kUnits[i].size()) == kUnits[i]) unit = kUnits[i];
    }
    take(unit);
    return unit;
  }

 private:
  std::string_view outer(std::size_t size) const {
    return is_front_ || size > text_.size() ? text_.substr(0, size)
                                            : text_.substr(text_.size() - size);
  }

  std::string_view& text_;
  bool is_front_;
};

/// Takes one sign and one unit, in any order, from around the magnitude.
[[gnu::noinline]] bool read_decorated(std::string_view text, DecimalMark mark, Buffer& scratch,
                                      CellNumber& number) {
  number = {};
  text = trimmed_of_spaces(text);
  int signs = 0;
  bool opened = false;
  for (CellEnd front(text, true); !front.is_at_digit();) {
    if (front.take("+")) {
      ++signs;
    } else if (const bool opens = front.take("(");
               opens || front.take("-") || front.take(kMinusSign)) {
      ++signs;
      opened = opens;
      number.value.negative = true;
    } else if (!number.unit.empty() || (number.unit = front.take_unit()).empty()) {
      break;
    }
  }
  for (CellEnd back(text, false); !back.is_at_digit();) {
    if (opened && back.take(")")) {
      opened = false;
    } else if (back.take("-") || back.take(kMinusSign)) {
      // On a price tag `5,-` is five, not minus five.
      if (text.ends_with(',') || text.ends_with('.')) return false;
      ++signs;
      number.value.negative = true;
    } else if (!number.unit.empty() || (number.unit = back.take_unit()).empty()) {
      break;
    }
  }
  if (signs > 1 || opened) return false;
  number.infinite =
      equal_ignoring_case(text, "inf") || equal_ignoring_case(text, "infinity") || text == "∞";
  return number.infinite || read_magnitude(text, mark, scratch, number);
}

}  // namespace

std::optional<CellNumber> read_cell_number(std::string_view cell, DecimalMark mark,
                                           Buffer& scratch) {
  std::optional<CellNumber> number(std::in_place);
  std::string_view magnitude = cell;
  number->value.negative = take_sign(magnitude);
  if (!read_magnitude(magnitude, mark, scratch, *number) &&
      !read_decorated(cell, mark, scratch, *number)) {
    number.reset();
  }
  return number;
}

}  // namespace common
