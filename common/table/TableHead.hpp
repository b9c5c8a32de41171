#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "common/table/Columns.hpp"

namespace common {

/// A reading of the first rows of a table.
struct TableHead {
  struct Row {
    std::size_t begin;  ///< In the sample.
    std::size_t end;    ///< Of its text, before the line end.
    std::size_t width;
  };

  char separator = ',';
  std::vector<Row> rows;  ///< The whole rows of the sample, up to a few dozen.
  std::size_t first = 0;  ///< The header or, in a table without one, 0. Rows above are titles.
  Names names;            ///< The values of that row.
  /// The rows above `first` look like a table of which it is one more row, not like titles.
  bool may_be_data = false;
  /// If `first` has a value in its first field at most, as a title that a spreadsheet has padded,
  /// the next fuller row.
  std::optional<std::size_t> below_title;
  std::optional<char> rival;  ///< Another separator that fits as well.
};

/// The header is looked for in so many rows.
inline constexpr std::size_t kHeaderSearchRows = 20;

/// Chooses among `separators` and finds the header: the first row that has all of `wanted_names`.
/// If none has, `first` is the likeliest header, whose names an error can list.
/// `whole` says that `sample` is all of the table, so that its last row is not cut.
TableHead read_table_head(std::string_view sample, bool whole, std::string_view separators,
                          const Names& wanted_names);

}  // namespace common
