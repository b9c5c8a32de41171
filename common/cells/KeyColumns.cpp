#include "common/cells/KeyColumns.hpp"

#include <algorithm>
#include <utility>

#include "common/cells/CellDate.hpp"
#include "common/cells/Folding.hpp"
#include "common/table/parse/Field.hpp"
#include "common/table/parse/Missing.hpp"

namespace common {
namespace {

/// Finds out whether cells are in one order as text and in another by their keys. Each is compared
/// with the one before it, and the first few thousand with each other.
class OrderCheck {
 public:
  void add(std::string_view text, std::string_view key) {
    if (differs_) return;
    Cell cell(text, key);
    differs_ =
        !cells_.empty() && (is_inversion(cells_.back(), cell) || is_inversion(cell, cells_.back()));
    if (cells_.size() == kMostCells) cells_.pop_back();
    cells_.push_back(std::move(cell));
  }

  bool differs() {
    if (differs_) return true;
    std::sort(cells_.begin(), cells_.end());
    return std::adjacent_find(cells_.begin(), cells_.end(), is_inversion) != cells_.end();
  }

 private:
  using Cell = std::pair<std::string, std::string>;
  static constexpr std::size_t kMostCells = 8192;

  static bool is_inversion(const Cell& a, const Cell& b) {
    return a.first < b.first && a.second > b.second;
  }

  std::vector<Cell> cells_;
  bool differs_ = false;
};

}  // namespace

std::vector<ColumnSpec> specs_in(const TableReader& table, std::vector<ColumnSpec> specs) {
  for (std::size_t i = 0; i < specs.size(); ++i) {
    std::string name = std::exchange(specs[i].whole_name, "");
    if (name.empty() || table.header().empty()) continue;
    if (!columns_named({table.header()[table.keys()[i]]}, name).empty()) {
      specs[i] = {.column = std::move(name), .descending = specs[i].descending};
    }
  }
  return specs;
}

KeyColumns::KeyColumns(TableReader& table, std::vector<ColumnSpec> specs, CellOptions options)
    : table_(table),
      options_(std::move(options)),
      allows_decimal_comma_(
          options_.decimal_mark == DecimalMark::kComma ||
          (options_.decimal_mark == DecimalMark::kUnknown && table.format().separator == ';')) {
  for (ColumnSpec& spec : specs_in(table, std::move(specs))) {
    std::uint64_t declared = 0;
    if (spec.is_numeric()) declared = static_cast<std::uint64_t>(options_.decimal_mark);
    if (spec.type == CellType::kDayFirst)
      declared = static_cast<std::uint64_t>(DayOrder::kDayFirst);
    if (spec.type == CellType::kMonthFirst)
      declared = static_cast<std::uint64_t>(DayOrder::kMonthFirst);
    columns_.push_back(
        {.spec = std::move(spec), .is_declared = declared != 0, .convention = {declared}});
  }
  screens_rows_ =
      table.format().sets_bad_rows_aside &&
      std::ranges::any_of(columns_, [](const Column& column) { return !column.spec.is_text(); });
  if (infer_from_sample()) return;
  allows_decimal_comma_ = true;
  for (Column& column : columns_) {
    if (!column.is_declared) column.convention = {};
  }
  infer_from_sample();
}

bool KeyColumns::infer_from_sample() {
  const auto needs_inference = [](const Column& column) {
    return column.spec.is_numeric() ||
           (column.spec.type == CellType::kDate && column.convention.value == 0);
  };
  if (std::none_of(columns_.begin(), columns_.end(), needs_inference)) return true;
  const bool may_show_comma = !allows_decimal_comma_ && table_.format().separator != ',' &&
                              options_.decimal_mark == DecimalMark::kUnknown;
  Chunk sample;
  table_.look_ahead(sample, kInferenceSampleBytes);
  OnlyTurn turn;
  CellEncoder encoder(*this, turn);
  Buffer value;
  Buffer key;
  // Encoding a cell infers what it shows. One that fails is tried again when it is really read.
  for (RowParser rows = table_.rows_of(sample); rows.next_in_sample(); key.clear()) {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (!needs_inference(columns_[i])) continue;
      const std::string_view cell = value_of(rows.field(table_.keys()[i]), value);
      if (encoder.encode(key, columns_[i], cell, rows) == CellEncoder::Outcome::kUnreadable &&
          may_show_comma && columns_[i].spec.is_numeric() &&
          encoder.read_numeric(columns_[i], cell, DecimalMark::kComma)) {
        return false;
      }
    }
  }
  return true;
}

void KeyColumns::match_units(Units& units) {
  units.resize(columns_.size());
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (units[i].value == 0) units[i] = columns_[i].unit;
    columns_[i].unit = units[i];
  }
}

void KeyColumns::match_conventions(Conventions& conventions) {
  conventions.resize(columns_.size());
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (conventions[i].value == 0) conventions[i] = columns_[i].convention;
    columns_[i].convention = conventions[i];
    allows_decimal_comma_ |=
        columns_[i].spec.is_numeric() &&
        conventions[i].value == static_cast<std::uint64_t>(DecimalMark::kComma);
  }
}

std::optional<CellType> KeyColumns::likely_type(std::size_t index) const {
  if (columns_[index].spec.type != CellType::kUntyped) return std::nullopt;
  Chunk sample;
  Buffer scratch;
  Buffer key;
  const auto reorders = [&](auto read) {
    // The first rows rule out most columns, and spare the copy of a whole MiB.
    OrderCheck order;
    for (const std::size_t bytes : {std::size_t{4096}, kInferenceSampleBytes}) {
      order = {};
      table_.look_ahead(sample, bytes);
      for (RowParser rows = table_.rows_of(sample); rows.next_in_sample(); key.clear()) {
        const std::string_view cell = value_of(rows.field(table_.keys()[index]), scratch);
        if (is_missing(trimmed_of_spaces(cell)) || is_listed(options_.nulls, cell)) continue;
        const auto value = read(cell);
        if (!value) return false;
        append_value_key(key, *value);
        order.add(cell, key.view());
      }
    }
    return order.differs();
  };

  Buffer digits;
  for (const DecimalMark mark : {DecimalMark::kPoint, DecimalMark::kComma}) {
    if (mark == DecimalMark::kComma ? !allows_decimal_comma_
                                    : options_.decimal_mark == DecimalMark::kComma) {
      continue;
    }
    if (reorders([&](std::string_view cell) { return read_cell_number(cell, mark, digits); })) {
      return CellType::kNumber;
    }
  }
  for (const DayOrder order : {DayOrder::kDayFirst, DayOrder::kMonthFirst}) {
    if (reorders([&](std::string_view cell) { return read_cell_date(cell, order); })) {
      return CellType::kDate;
    }
  }
  return std::nullopt;
}

}  // namespace common
