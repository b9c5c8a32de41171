#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/bytes/Ascii.hpp"
#include "common/table/detect/Columns.hpp"
#include "common/table/parse/TableFormat.hpp"

namespace common {

/// So many are read, so that the last candidate has rows below it too.
inline constexpr std::size_t kSampleRows = 2 * kHeaderSearchRows;

/// What a search for the header has to know of a row.
struct SampleRow {
  static constexpr char kEmpty = ' ';
  static constexpr char kNumber = '9';  ///< Or a date.
  static constexpr char kText = 'a';
  static constexpr char kMissing = '-';  ///< A word such as `NA`, which any column may hold.

  std::size_t begin = 0;
  std::size_t end = 0;  ///< Of its text, before the line end.
  std::string cells;    ///< The kind of each.

  std::size_t width() const { return cells.size(); }
  std::size_t filled() const {
    return width() - static_cast<std::size_t>(std::count(cells.begin(), cells.end(), kEmpty));
  }
  bool has_number() const { return cells.find(kNumber) != std::string::npos; }
  /// Whether it could be a row under `header`.
  bool fits(const SampleRow& header) const {
    return width() >= header.width() &&
           cells.find_first_not_of(kEmpty, header.width()) == std::string::npos;
  }
  /// Whether it has just one value, as a title has, even if a spreadsheet has padded it. A header
  /// whose first column has no name, as pandas writes it, does not count.
  bool has_single_value() const { return filled() <= 1 && (width() != 2 || cells[1] == kEmpty); }
};

using SampleRows = std::span<const SampleRow>;

/// How many of `rows` fit the first, which is one of them; 0 if that has a single column.
std::size_t count_fitting(SampleRows rows);

/// Whether `row` has only words, and one of them heads a column of numbers in `below`.
bool heads_numbers(const SampleRow& row, SampleRows below);

/// The start of a table, read in one dialect.
class Sample {
 public:
  /// `whole` says that `text` is all of the table, so that its last row is not cut.
  Sample(std::string_view text, bool whole, Dialect dialect)
      : text_(text), whole_(whole), dialect_(std::move(dialect)) {}

  const Dialect& dialect() const { return dialect_; }
  bool is_aligned() const { return dialect_.spacing == Dialect::Spacing::kAligned; }
  bool is_whole() const { return whole_; }
  std::string_view text() const { return text_; }
  std::string_view text_of(const SampleRow& row) const {
    return text_.substr(row.begin, row.end - row.begin);
  }

  /// Up to `count` whole rows from offset `from`, but none of the table's last `footer_rows`.
  /// Rows of only separators are left out, unless there are no others.
  std::vector<SampleRow> rows(std::size_t from, std::size_t count, std::size_t footer_rows) const;
  /// The line `[begin, end)` as a row, even if it is a comment. It has no cells if it is no row.
  SampleRow line_as_row(std::size_t begin, std::size_t end) const;
  /// One for each of its cells, which are the last of its fields.
  Names values_of(const SampleRow& row) const;

  /// Whether more than a line end lies between two rows, such as a blank line or an empty row.
  bool has_gap(const SampleRow& above, const SampleRow& below) const {
    return above.end + line_end_at(text_.substr(above.end)).size() < below.begin;
  }
  /// Whether a space follows each separator of `row`, and none comes before one.
  bool is_spaced(const SampleRow& row) const;
  /// The most that a cell of `row` has, a leading `#` aside.
  std::size_t count_words(const SampleRow& row) const;

 private:
  std::string_view text_;
  bool whole_;
  Dialect dialect_;
};

}  // namespace common
