#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/table/detect/Columns.hpp"

namespace common {

enum class CellType {
  kUntyped,
  kText,
  kNumber,
  kDate,
  kDayFirst,
  kMonthFirst,
  kNatural,
  kSize,
  kTime
};

/// "num", "date" and so on, as users write it after a column.
std::string_view type_name(CellType type);

/// A key column as the user gave it.
struct ColumnSpec {
  std::string column;
  CellType type = CellType::kUntyped;
  bool descending = false;
  /// The column with its type, if it has one: a header may really be called `dc:date`.
  std::string whole_name;

  bool is_text() const { return type == CellType::kUntyped || type == CellType::kText; }
  /// Whether its cells have a decimal mark.
  bool is_numeric() const { return type == CellType::kNumber || type == CellType::kSize; }
  bool is_date() const {
    return type == CellType::kDate || type == CellType::kDayFirst || type == CellType::kMonthFirst;
  }
};

/// Reads COL[:TYPE][:asc|:desc][,COL...]; the suffixes may come in either order. Throws UsageError.
std::vector<ColumnSpec> parse_column_specs(std::string_view list);

/// Reads COL[:TYPE].
ColumnSpec parse_typed_column(std::string text);

/// What a TableReader takes to find the columns.
Names columns_of(const std::vector<ColumnSpec>& specs);
Names whole_names_of(const std::vector<ColumnSpec>& specs);

}  // namespace common
