#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/table/Sample.hpp"
#include "common/table/TableFormat.hpp"
#include "common/table/Titles.hpp"

namespace common {

/// A column that the header must have, under one of these names.
using WantedColumn = Names;

/// Where a table starts, if it is read in one dialect.
struct HeaderSearch {
  /// The header or, in a table without one, the first row; then up to a few dozen more.
  std::vector<SampleRow> rows;
  Names names;                 ///< The values of the first of those.
  std::size_t rows_begin = 0;  ///< If the header is among comments, where those below it end.
  bool has_names = false;      ///< If not, the header is the likeliest, for an error to list.
  bool has_row_names = false;
  bool is_below_titles = false;
  /// The rows above the header look like a table of which it is one more row, not like titles.
  bool may_be_data = false;
  /// If the header might be a title, where the row starts that would then be the header.
  std::optional<std::size_t> other_header;
  /// How sure it is that the first row is no comment.
  HashLine first_line = HashLine::kRow;

  std::size_t agreeing_rows = 0;  ///< That fit the header, if it has more than one column.
  std::size_t usual_rows = 0;     ///< Of the commonest width above one, if they are most.
};

/// What comments at the top of a table start with; empty if there can be none.
inline std::string top_comment_prefix(const TableOptions& options) {
  return options.comment.value_or("#");
}

/// Where the comments and blank lines at the start of `text` end.
std::size_t end_of_top_comments(std::string_view text, const TableOptions& options);

/// The header is the first row that has all of `wanted`. If nothing is wanted, it is the first row
/// that does not look like a title. A comment is the header if it fits the rows below it.
HeaderSearch search_for_header(const Sample& sample, const TableOptions& options,
                               const std::vector<WantedColumn>& wanted);

}  // namespace common
