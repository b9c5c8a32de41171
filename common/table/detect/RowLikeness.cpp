#include "common/table/detect/RowLikeness.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

#include "common/bytes/Ascii.hpp"
#include "common/table/parse/Missing.hpp"

namespace common {
namespace {

enum class Content { kMissing, kText, kNumber, kDate };

bool is_month_word(std::string_view word) {
  constexpr auto kMonths = std::to_array<std::string_view>(
      {"january", "february", "march", "april", "may", "june", "july", "august", "september",
       "october", "november", "december"});
  return word.size() >= 3 && std::ranges::any_of(kMonths, [&](std::string_view month) {
           return equal_ignoring_case(month.substr(0, word.size()), word);
         });
}

bool is_year(std::string_view value) {
  return value.size() == 4 && (value.starts_with("19") || value.starts_with("20")) &&
         std::ranges::all_of(value, is_digit);
}

/// A number or a date has digits, and no words but those that such values are written with.
/// A year counts as a date.
Content content_of(std::string_view value) {
  constexpr auto kSigns =
      std::to_array<std::string_view>({"€", "£", "¥", "−", "\u00A0", "\u00A0€"});
  constexpr auto kAfterDigits = std::to_array<std::string_view>({"e", "E", "T", "Z", "AM", "PM"});
  const auto is_in_word = [](char c) { return is_letter(c) || (c & 0x80) != 0; };
  value = trimmed(value);
  if (is_missing(value)) return Content::kMissing;
  bool is_date = is_year(value);
  is_date |= std::ranges::count(value, '.') == 2 && value.size() == 10;  // 31.01.2024
  bool has_digit = false;
  for (auto at = value.begin(); at != value.end();) {
    const std::string_view word(at, std::find_if_not(at, value.end(), is_in_word));
    if (word.empty()) {
      is_date |= has_digit && is_digit(at[-1]) && (*at == '-' || *at == '/' || *at == ':');
      has_digit |= is_digit(*at++);
      continue;
    }
    if (is_month_word(word)) {
      is_date = true;
    } else if (std::ranges::count(kSigns, word) == 0 &&
               !(has_digit && std::ranges::count(kAfterDigits, word) > 0)) {
      return Content::kText;
    }
    at = word.end();
  }
  if (!has_digit) return Content::kText;
  return is_date ? Content::kDate : Content::kNumber;
}

}  // namespace

bool has_value_like_its_column(const Sample& sample, const SampleRow& line, SampleRows below) {
  const auto kind_of = [](const std::string& value) {
    return is_year(value) ? Content::kNumber : content_of(value);
  };
  const Names cells = sample.values_of(line);
  return std::ranges::any_of(below, [&](const SampleRow& row) {
    const Names values = sample.values_of(row);
    for (std::size_t i = 0; i < std::min(values.size(), cells.size()); ++i) {
      const Content kind = kind_of(cells[i]);
      if ((kind == Content::kNumber || kind == Content::kDate) && kind == kind_of(values[i]))
        return true;
    }
    return false;
  });
}

bool looks_like_row(const Sample& sample, const SampleRow& header, SampleRows below) {
  const Names names = sample.values_of(header);
  std::vector<std::vector<Content>> columns(names.size());
  for (const SampleRow& row : below) {
    const Names values = sample.values_of(row);
    for (std::size_t i = 0; i < std::min(values.size(), names.size()); ++i)
      columns[i].push_back(content_of(values[i]));
  }
  const bool has_several_years = std::ranges::count_if(names, is_year) > 1;
  bool has_value = false;
  std::ptrdiff_t values_under_dates = 0;
  std::ptrdiff_t dates_under_dates = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto count = [&](Content content) { return std::ranges::count(columns[i], content); };
    const auto values = count(Content::kNumber) + count(Content::kDate);
    const Content name = content_of(names[i]);
    // pandas and R leave the first column without a name.
    if (name == Content::kText || (i == 0 && names[i].empty())) {
      if (values > count(Content::kText)) return false;
    } else if (name == Content::kDate && i > 0 && (has_several_years || !is_year(names[i]))) {
      values_under_dates += values;
      dates_under_dates += count(Content::kDate);
    } else if (name != Content::kMissing) {
      has_value |= values >= count(Content::kText) && (values > 0 || !is_year(names[i]));
    }
  }
  return has_value || (dates_under_dates > 0 && 2 * dates_under_dates >= values_under_dates);
}

}  // namespace common
