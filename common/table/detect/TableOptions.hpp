#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/table/parse/Dialect.hpp"
#include "common/text/TextDecoder.hpp"

namespace common {

struct ReadingLog;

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
  bool escape_is_given = false;
  /// If absent, only `#` lines at the top are comments; if empty, none are.
  std::optional<std::string> comment;
  std::size_t header_rows = 1;
  bool header_rows_is_given = false;
  std::size_t footer_rows = 0;
  bool footer_rows_is_given = false;
  bool keep_empty_rows = false;  ///< Those of only separators.
  std::string first_given;       ///< The first option given that only a table can take.
  bool strict = false;           ///< A doubt is an error.
  std::string bad_rows;          ///< The path for rows that do not fit. If empty, they are errors.
  std::string side;              ///< "left" or "right" in a join, for messages.
  ReadingLog* log = nullptr;     ///< Set by TableReview. Without it, nothing spills.
};

}  // namespace common
