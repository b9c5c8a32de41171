#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/Error.hpp"
#include "common/text/ByteScanner.hpp"

namespace common {

inline constexpr std::size_t kMaxColumns = 100'000;

/// What a parser has to know of a table.
struct TableFormat {
  std::string name;  ///< Of the file.
  char separator = ',';
  std::size_t columns = 0;  ///< 0 takes rows of any width.
  bool ragged = false;      ///< Short rows are padded.
};

/// Cuts whole rows of a table into fields (see Field.hpp), and skips blank lines. A quote is
/// special only at the start of a field. Views point into `text`.
class RowParser {
 public:
  /// `text` starts at line `first_line`. Parsing starts at `from`, the start of a row.
  RowParser(const TableFormat& format, std::string_view text, std::uint64_t first_line,
            std::size_t from = 0);

  RowParser(const RowParser&) = delete;
  RowParser& operator=(const RowParser&) = delete;

  /// Moves to the next row, or returns false. Throws InputError for a row of the wrong width or
  /// a quote that does not close.
  bool next();

  /// The row as it stands in the text, without its line end.
  std::string_view row() const { return row_; }
  /// With the empty ones that pad a ragged row.
  std::span<const std::string_view> fields() const { return {fields_.data(), count_ + missing_}; }
  /// Whether the row has a quote anywhere.
  bool has_quotes() const { return has_quotes_; }
  /// How many of `fields` are padding.
  std::size_t missing_fields() const { return missing_; }

  /// Where the text after this row starts.
  std::size_t position() const { return position_; }

  /// The line on which the row starts. It takes a pass over the text.
  std::uint64_t line() const { return line_at(row_.data()); }
  InputError error(const std::string& cause) const { return {format_.name, line(), cause}; }

 private:
  void split_row();
  ByteScanner::Cursor skip_quoted(std::size_t opening, ByteScanner::Cursor cursor);
  void widen();
  /// Pads or refuses a row of another width. Returns false for one that is only spaces.
  bool fit_width();
  std::uint64_t line_at(const char* place) const;

  const TableFormat& format_;
  std::string_view text_;
  std::uint64_t first_line_;
  ByteScanner scanner_;
  ByteScanner::Cursor cursor_;
  std::size_t position_;
  std::string_view row_;
  std::vector<std::string_view> fields_;
  std::size_t count_ = 0;
  std::size_t missing_ = 0;
  bool has_quotes_ = false;
};

}  // namespace common
