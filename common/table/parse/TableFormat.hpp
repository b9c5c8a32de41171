#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/table/parse/Dialect.hpp"
#include "common/table/parse/HeaderMatcher.hpp"
#include "common/text/TextForm.hpp"

namespace common {

inline constexpr std::size_t kMaxColumns = 100'000;
/// The header is looked for in so many rows, comments aside.
inline constexpr std::size_t kHeaderSearchRows = 20;

/// How a table was saved: all that it takes to read its rows, and to write others in their place.
struct TableFormat : Dialect {
  std::string name;  ///< Of the file.
  TextForm text;
  std::string line_end = "\n";  ///< That of the header or the first row.
  std::uint64_t lines_above = 0;
  std::size_t header_rows = 0;
  std::size_t footer_rows = 0;
  std::uint64_t first_row_line = 0;  ///< The line under the header.

  std::size_t columns = 0;       ///< 0 takes rows of any width.
  bool ragged = false;           ///< Short rows are padded.
  bool takes_any_width = false;  ///< Then `columns` is only the usual width.
  bool keep_empty_rows = false;
  bool has_row_names = false;        ///< The header has no field for the first column.
  bool shows_separator = true;       ///< A single column does not, unless it was declared.
  bool checks_stray_quotes = false;  ///< Tab-separated text often has quotes that quote nothing.

  // What tells a doubtful or bad row from the others.
  bool sets_bad_rows_aside = false;  ///< If not, they are errors.
  std::size_t surplus_fields = 0;    ///< The empty ones that usually end a row.
  HeaderMatcher header;
  std::optional<std::size_t> quoted_key;  ///< A key column that starts with single quotes.
  std::string first_row;                  ///< The header, if there is one. Advice is tried on it.
  bool has_named_keys = false;
};

/// For a look at rows of any width.
inline TableFormat loose_format(const Dialect& dialect, const std::string& name = "") {
  TableFormat format{dialect};
  format.name = name;
  return format;
}

/// Skips the same blank and empty rows as `table`, and takes all others.
inline TableFormat format_of_any_width(const TableFormat& table) {
  TableFormat format = loose_format(table, table.name);
  format.keep_empty_rows = table.keep_empty_rows;
  return format;
}

}  // namespace common
