#pragma once

#include <cstdint>
#include <string>

#include "common/NoteSink.hpp"
#include "common/table/parse/Dialect.hpp"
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

  std::size_t columns = 0;  ///< 0 takes rows of any width.
  bool ragged = false;      ///< Short rows are padded.
  bool keep_empty_rows = false;
  bool has_row_names = false;        ///< The header has no field for the first column.
  bool shows_separator = true;       ///< A single column does not, unless it was declared.
  bool checks_stray_quotes = false;  ///< Tab-separated text often has quotes that quote nothing.
  /// Any thread may call it, and the same note is passed on once.
  NoteSink note = [](const std::string&) {};
};

/// For a look at rows of any width, with no notes.
inline TableFormat loose_format(const Dialect& dialect, const std::string& name = "") {
  TableFormat format{dialect};
  format.name = name;
  return format;
}

}  // namespace common
