#pragma once

#include <span>

#include "common/table/Sample.hpp"
#include "common/table/TableFormat.hpp"

// Tells a header from titles, comments and data by its looks, for when no column is given by name.
// A line is set aside only on clear evidence that it is no part of the table.

namespace common {

using SampleRows = std::span<const SampleRow>;

/// How many of `rows` fit the first, which is one of them; 0 if that has a single column.
std::size_t count_fitting(SampleRows rows);

/// Whether `row` has only words, and one of them heads a column of numbers in `below`.
bool heads_numbers(const SampleRow& row, SampleRows below);

struct Titles {
  std::size_t count = 0;
  std::size_t suspected = 0;  ///< If there are none: so many might be, but they fit the table.
};

/// The titles among the first of `rows`.
Titles find_titles(const Sample& sample, SampleRows rows, const TableOptions& options);

/// Whether a `#` line starts as comments do, with `# ` or `##`, and not as `#id` or `#1042`.
bool is_remark(const Sample& sample, const SampleRow& line);

enum class HashLine { kComment, kRow, kLikelyRow, kEither };

/// What `rows[0]` is, a `#` line that fits the others. Those from `body` on have no `#`.
HashLine judge_hash_line(const Sample& sample, SampleRows rows, std::size_t body,
                         const TableOptions& options);

}  // namespace common
