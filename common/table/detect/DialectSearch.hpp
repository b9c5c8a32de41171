#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "common/table/detect/HeaderSearch.hpp"

namespace common {

/// The dialect that fits the first rows of a table best, and where the table starts in it.
struct DialectSearch : HeaderSearch {
  Dialect dialect;
  std::optional<char> tied_separator;  ///< Another separator that fits as well.
  /// If the table has a single column only by default, a separator that would split its later rows.
  std::optional<Dialect> later_dialect;
};

/// Chooses what `options` leave open of the dialect, and finds the header (see HeaderSearch.hpp).
/// `whole` says that `sample` is all of the table.
DialectSearch search_for_dialect(std::string_view sample, bool whole, const TableOptions& options,
                                 const WantedColumns& wanted);

}  // namespace common
