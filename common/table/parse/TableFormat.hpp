#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/table/parse/Dialect.hpp"
#include "common/text/TextDecoder.hpp"

namespace common {

inline constexpr std::size_t kMaxColumns = 100'000;
/// The header is looked for in so many rows, comments aside.
inline constexpr std::size_t kHeaderSearchRows = 20;

/// What the user has said about a table. The rest is detected.
struct TableOptions {
  std::optional<char> separator;
  bool no_header = false;
  std::optional<std::uint64_t> skip_lines;  ///< If given, titles are not guessed at.
  bool ragged = false;
  TextOptions text;
  Dialect::Spacing spacing = Dialect::Spacing::kNone;  ///< kAfterSeparator is detected too.
  std::optional<char> quote = '"';
  bool quote_is_given = false;
  std::optional<char> escape;
  /// If absent, only `#` lines at the top are comments; if empty, none are.
  std::optional<std::string> comment;
  std::size_t header_rows = 1;
  std::size_t footer_rows = 0;
  bool keep_empty_rows = false;   ///< Those of only separators.
  std::string first_given;        ///< The first option given that only a table can take.
  std::size_t least_columns = 0;  ///< The highest column asked for by number; the reader sets it.
};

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
