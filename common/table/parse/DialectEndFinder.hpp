#pragma once

#include <deque>
#include <string_view>

#include "common/table/parse/TableFormat.hpp"

namespace common {

/// A RowEndFinder for any dialect.
class DialectEndFinder {
 public:
  explicit DialectEndFinder(const TableFormat& format) : format_(&format), tracker_(format) {}

  std::size_t operator()(std::string_view text, std::size_t from);

  /// The starts of as many of the last rows of `text` as a footer has. `text` is whole rows.
  static std::deque<std::size_t> last_rows_in(std::string_view text, const TableFormat& format);
  /// Where the footer starts in `text`, which is whole rows up to the end of the table.
  static std::size_t footer_in(std::string_view text, const TableFormat& format);

  /// Where the quote opened that is still open at the end of the text, or `npos`.
  std::size_t open_quote() const { return tracker_.in_quotes() ? field_ : std::string_view::npos; }

 private:
  /// Goes on until `stop`; the bytes after it are there to be looked at.
  void scan(std::string_view text, std::size_t stop);

  const TableFormat* format_;
  FieldTracker tracker_;
  std::size_t position_ = 0;
  std::size_t row_ = 0;    ///< Where the present one starts.
  std::size_t field_ = 0;  ///< Likewise.
  bool in_comment_ = false;
  std::size_t wanted_rows_ = 0;
  std::deque<std::size_t> last_rows_;  ///< The starts of so many.
};

}  // namespace common
