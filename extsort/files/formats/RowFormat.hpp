#pragma once

#include <memory>
#include <vector>

#include "common/cells/CellOptions.hpp"
#include "common/cells/ColumnSpec.hpp"
#include "common/table/detect/TableOptions.hpp"
#include "extsort/files/formats/RecordFormat.hpp"
#include "extsort/files/keys/Locale.hpp"

namespace extsort::files {

struct RowOptions {
  std::vector<common::ColumnSpec> keys;
  bool fold_case = false;
  bool unique = false;
  Locale locale;  ///< For the order of text.
  common::CellOptions cells;
  common::TableOptions table;
};

/// The rows of tables that have the same column names, in a stable order and in one TableLayout.
std::unique_ptr<RecordFormat> make_row_format(RowOptions options);

}  // namespace extsort::files
