#pragma once

#include "common/table/detect/Sample.hpp"
#include "common/table/detect/TableOptions.hpp"

// Tells titles from the header by heuristics, for when no column is given by name.
// A line is set aside only on clear evidence that it is no part of the table.

namespace common {

struct Titles {
  std::size_t count = 0;
  std::size_t suspected = 0;  ///< If there are none: so many might be, but they fit the table.
};

/// The titles among the first of `rows`, in a table that should have `least_columns`.
Titles find_titles(const Sample& sample, SampleRows rows, const TableOptions& options,
                   std::size_t least_columns);

}  // namespace common
