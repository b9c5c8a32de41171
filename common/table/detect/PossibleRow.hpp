#pragma once

#include <cstddef>
#include <optional>

#include "common/table/detect/Sample.hpp"
#include "common/table/detect/TableOptions.hpp"

// A guess never drops a line that could be a row. That is a line with as many fields as the rows,
// unless it is a title (one cell of text, a sentence, or a label such as `Account:` with its value)
// or a heading (words over the rows' numbers). Above a header that has the exact names asked for,
// or above a blank line and a header over numbers, only a block of full lines counts.

namespace common {

/// A guess at where a table starts, and the lines that it would drop.
struct TableStart {
  enum class Evidence { kLooks, kSimilarNames, kExactNames };

  SampleRows comments;  ///< The `#` lines that are not marked as comments, as `# ` or `##` would.
  SampleRows titles;
  SampleRows rows;  ///< From the header on, if there is one.
  bool has_row_names = false;
  Evidence evidence = Evidence::kLooks;  ///< For the header.
};

/// Where the first of those lines begins that could be a row.
std::optional<std::size_t> find_possible_row(const Sample& sample, const TableStart& start,
                                             const TableOptions& options);

}  // namespace common
