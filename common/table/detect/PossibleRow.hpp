#pragma once

#include <cstddef>
#include <optional>

#include "common/table/detect/Sample.hpp"
#include "common/table/detect/TableOptions.hpp"

// A guess never drops a line that could be a row. That is a line with as many fields as the rows,
// unless it is a heading (words over the rows' numbers) or a title: a sentence, a label such as
// `Account:` with its value, or one cell that is no number or date like those below it. Above a
// header with the exact names asked for, lines count only if all of them read as data, and never
// one alone above a gap.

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
