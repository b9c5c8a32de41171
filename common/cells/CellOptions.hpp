#pragma once

#include <string_view>

#include "common/table/detect/Columns.hpp"

namespace common {

/// The byte before the fraction. The other one of the two may group thousands.
enum class DecimalMark : char { kUnknown = 0, kPoint = '.', kComma = ',' };

/// What the user has said about the cells of typed columns.
struct CellOptions {
  DecimalMark decimal_mark = DecimalMark::kUnknown;  ///< Unknown: each column shows its own.
  Names nulls;                                       ///< More words for a missing value.
};

/// Takes the value of --null: words with commas between them. An empty one is the empty cell.
void add_nulls(CellOptions& options, std::string_view list);

/// Whether `cell` is one of `nulls`, in any letter case and whatever spaces are around it.
bool is_listed(const Names& nulls, std::string_view cell);

}  // namespace common
