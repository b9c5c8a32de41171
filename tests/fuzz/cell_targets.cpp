// Fuzz targets for typed cells.

#include "common/cells/CellDate.hpp"
#include "common/cells/CellNumber.hpp"
#include "common/cells/CellSize.hpp"
#include "common/cells/Folding.hpp"
#include "common/text/Utf8.hpp"
#include "tests/fuzz/Target.hpp"

namespace fuzz {
namespace {

using common::Ambiguity;

/// A cell's key under one convention, and what it claims about the other.
struct Reading {
  std::string key;  ///< Empty if it has none.
  Ambiguity ambiguity = Ambiguity::kNeutral;
};

template <typename Value>
Reading reading_of(const std::optional<Value>& value) {
  if (!value) return {};
  static common::Buffer key;
  key.clear();
  append_value_key(key, *value);
  require(key.view()[0] != '\0' && key.view()[0] != '\xFF', "a key leaves room for missing values");
  Reading reading{std::string(key.view())};
  if constexpr (requires { value->ambiguity; }) reading.ambiguity = value->ambiguity;
  return reading;
}

using ReadNumber = decltype(&common::read_cell_number);

Reading number_reading(ReadNumber read, std::string_view cell, common::DecimalMark mark,
                       char padding) {
  static common::Buffer padded;
  static common::Buffer scratch;
  padded.clear();
  padded.append(cell);
  padded.append(std::string(common::kPaddingBytes, padding));
  return reading_of(read(padded.view().substr(0, cell.size()), mark, scratch));
}

void require_true_ambiguity(const Reading& one, const Reading& other) {
  if (one.key.empty()) return;
  require(one.ambiguity != Ambiguity::kNeutral || one.key == other.key,
          "a neutral cell has one value");
  require(one.ambiguity != Ambiguity::kUnambiguous || other.key.empty(),
          "an unambiguous cell has no other value");
}

std::string folded(std::string_view text) {
  static common::Buffer out;
  out.clear();
  common::append_folded(out, text);
  return std::string(out.view());
}

}  // namespace

void number(std::string_view input) {
  for (const ReadNumber read : {common::read_cell_number, common::read_cell_size}) {
    const Reading point = number_reading(read, input, common::DecimalMark::kPoint, '7');
    const Reading comma = number_reading(read, input, common::DecimalMark::kComma, '7');
    require_true_ambiguity(point, comma);
    require_true_ambiguity(comma, point);
    const std::string spaced = ' ' + std::string(input) + ' ';
    require(number_reading(read, spaced, common::DecimalMark::kPoint, ',').key == point.key,
            "what is around a number or a size does not count");
  }
}

void date(std::string_view input) {
  const Reading day_first = reading_of(read_cell_date(input, common::DayOrder::kDayFirst));
  const Reading month_first = reading_of(read_cell_date(input, common::DayOrder::kMonthFirst));
  require_true_ambiguity(day_first, month_first);
  require_true_ambiguity(month_first, day_first);
  const Reading fixed = reading_of(read_fixed_day(input, common::DayOrder::kDayFirst));
  require(fixed.key.empty() || fixed.key == day_first.key, "the fast path gives the same date");
  const Reading time = reading_of(common::read_cell_time(input));
  require(time.key.empty() || day_first.key.empty(), "a time is no date");
}

void fold(std::string_view input) {
  const auto is_valid = [](std::string_view text) {
    return common::valid_utf8_prefix(text).length == text.size();
  };
  const std::string once = folded(input);
  const std::string_view trimmed = common::trimmed_of_spaces(input);
  if (!is_valid(input)) return;
  require(is_valid(once) && is_valid(trimmed), "characters stay whole");
  require(common::trimmed_of_spaces(trimmed) == trimmed, "trimming once is enough");
  std::string capitals(input);
  std::transform(capitals.begin(), capitals.end(), capitals.begin(), common::to_upper);
  require(folded(capitals) == once, "case does not count");
}

}  // namespace fuzz
