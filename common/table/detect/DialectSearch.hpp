#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "common/table/detect/HeaderSearch.hpp"

namespace common {

/// The best reading of the first rows of a table.
struct TableHead : HeaderSearch {
  Dialect dialect;
  std::optional<char> rival;  ///< Another separator that fits as well.
  /// If the table has a single column only by default, a separator that would split its later rows.
  std::optional<Dialect> later_dialect;
};

/// Chooses what `options` leave open of the dialect, and finds the header (see HeaderSearch.hpp).
/// `whole` says that `sample` is all of the table.
TableHead read_table_head(std::string_view sample, bool whole, const TableOptions& options,
                          const std::vector<WantedColumn>& wanted);

}  // namespace common
