#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/table/detect/Sample.hpp"
#include "common/table/detect/TableOptions.hpp"
#include "common/table/detect/TopComments.hpp"

namespace common {

/// What the user's key columns say about the header.
struct WantedColumns {
  std::vector<Names> named;        ///< It has each of these, under one of its names.
  std::size_t highest_number = 0;  ///< Of those that are given by number.
};

/// Where a table starts, if it is read in one dialect.
struct HeaderSearch {
  /// The header or, in a table without one, the first row; then up to a few dozen more.
  std::vector<SampleRow> rows;
  Names names;                   ///< The values of the first of those.
  std::size_t comments_end = 0;  ///< If the header is among comments, where those below it end.
  bool has_names = false;        ///< If not, the header is the likeliest, for an error to list.
  bool has_row_names = false;
  bool is_below_titles = false;
  /// Where a line above the first of `rows` begins that could be a row (see PossibleRow.hpp).
  std::optional<std::size_t> possible_row;
  /// If the header might be a title, where the row starts that would then be the header.
  std::optional<std::size_t> other_header;
  /// How sure it is that the first row is no comment.
  LineKind first_line = LineKind::kRow;

  std::size_t agreeing_rows = 0;  ///< That fit the header, if it has more than one column.
  std::size_t usual_rows = 0;     ///< Of the commonest width above one, if they are most.
};

/// From the top, a file may have `#` lines (TopComments.hpp), titles (Titles.hpp), the header, and
/// the rows. The header is the first line that fits the rows and has all the named columns. If
/// there are none, it is the first that does not look like a comment or a title.
HeaderSearch search_for_header(const Sample& sample, const TableOptions& options,
                               const WantedColumns& wanted);

}  // namespace common
