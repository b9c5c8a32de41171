#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "common/table/detect/Columns.hpp"
#include "common/table/parse/Dialect.hpp"

namespace common {

/// What the rows of several tables must share to stand under one header.
struct TableLayout {
  std::string name;  ///< Of the table.
  Dialect dialect;
  Names header;  ///< Empty if it has none.
  std::size_t columns = 0;
  std::vector<std::size_t> keys;  ///< The positions of the key columns.
};

/// For each column of `wanted`, the position of the same name in `table`; empty if all are in their
/// places. A name that is repeated must be. Throws InputError, which shows the difference.
std::vector<std::size_t> match_columns(const TableLayout& table, const TableLayout& wanted);

}  // namespace common
