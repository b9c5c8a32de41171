#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "common/table/TableReader.hpp"
#include "extsort/files/formats/Input.hpp"
#include "extsort/files/keys/CellNumber.hpp"

namespace extsort::files {

struct ColumnKey {
  std::string column;
  bool numeric = false;
  bool descending = false;
};

/// Reads the value of --by: COL[:num][:desc][,COL...]. Throws UsageError.
std::vector<ColumnKey> parse_column_keys(std::string_view list);

struct RowOptions {
  std::vector<ColumnKey> keys;
  bool fold_case = false;
  bool unique = false;
  DecimalMark decimal_mark = DecimalMark::kUnknown;  ///< Unknown: each file shows its own.
  common::TableOptions table;
};

/// The rows of tables that share a header and a separator, in a stable order.
std::unique_ptr<Format> make_row_format(RowOptions options);

}  // namespace extsort::files
