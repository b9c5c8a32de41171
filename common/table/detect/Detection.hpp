#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "common/Error.hpp"
#include "common/table/detect/Columns.hpp"
#include "common/table/detect/TableOptions.hpp"
#include "common/table/parse/TableFormat.hpp"

// Finds out how a table was saved, from a sample of its start. Nothing here reads, writes or
// prints.

namespace common {

/// The start of a table as text, below any lines that its reader has skipped.
struct RawSample {
  std::string name;                    ///< Of the file.
  std::string_view text;               ///< Padding must follow it.
  bool is_whole = true;                ///< If not, `text` may be cut anywhere.
  bool preserves_lines_above = false;  ///< The output will have them. It only words a note.

  // What the skipped lines have shown.
  std::uint64_t first_line = 1;
  std::string line_end = "\n";
  std::optional<char> declared_separator;
  bool follows_comments = false;
};

struct Detection {
  TableFormat format;  ///< All but what takes reading, such as `text` and `first_row_line`.
  Names header;        ///< Empty if the table has none.
  bool header_may_be_row = false;

  // The parts of the sample's text that come before the rows, in their order.
  std::string_view above_header;  ///< Titles and comments.
  std::string_view header_text;   ///< Without its line end.
  std::string_view under_header;  ///< Comments.
  std::size_t rows_begin = 0;     ///< Where those end. Extra header rows count as rows here.

  /// One for each guess or doubt. Each names the option that settles it, and is gone with that.
  std::vector<std::string> notes;
  /// Why the table cannot be read without a further option. The notes may explain it.
  std::optional<InputError> error;
};

/// The sample has too few rows.
struct SampleTooShort {
  /// If not 0, it is mostly comments, and the next should start so many bytes later. Otherwise the
  /// next should be longer.
  std::size_t comment_bytes = 0;
};

/// Decides what `options` leave open. Each of `keys` is a column's name or number (see
/// Columns.hpp), and perhaps other names for it. Throws UsageError if the options conflict, or no
/// row has the names.
std::variant<Detection, SampleTooShort> detect_format(const RawSample& sample, TableOptions options,
                                                      const std::vector<Names>& keys);

/// The separator that a line such as Excel's `sep=;` declares.
std::optional<char> separator_declared_by(std::string_view line);

}  // namespace common
