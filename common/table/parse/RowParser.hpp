#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/Error.hpp"
#include "common/bytes/ByteScanner.hpp"
#include "common/system/Buffer.hpp"
#include "common/system/Pipeline.hpp"
#include "common/table/parse/Doubts.hpp"
#include "common/table/parse/RowIndex.hpp"
#include "common/table/parse/TableFormat.hpp"
#include "common/text/ChunkReader.hpp"

namespace common {

/// Cuts whole rows of a table into fields, and skips blank lines, comments, rows of only separators
/// and repeats of the header. A quote is special only at the start of a field.
///
/// Whatever the dialect, the fields are normalised to what `value_of` (Field.hpp) reads, so that
/// its users know of one dialect only. Those of an ordinary one are views of `text`.
///
/// Rows come from a RowIndex wherever they are regular. Other rows of an ordinary dialect are split
/// one separator at a time, and those of any other dialect one byte at a time. What happens to a
/// row that is odd is in RowChecks.cpp.
class RowParser {
 public:
  /// Where the one parser that takes a row as data reports on it. Others only look, and have none.
  struct Witness {
    Doubts& doubts;
    SpillBuffer* bad_rows;  ///< If null, they are only counted.
    Turn& turn;             ///< Has the order of the chunks.
  };

  /// `text` starts at line `first_line`. Parsing starts at `from`, the start of a row.
  RowParser(const TableFormat& format, std::string_view text, std::uint64_t first_line,
            std::size_t from = 0);
  RowParser(const TableFormat& format, const Chunk& chunk, std::size_t from,
            std::optional<Witness> witness = {});

  RowParser(const RowParser&) = delete;
  RowParser& operator=(const RowParser&) = delete;
  /// Tells the witness what it has found.
  ~RowParser();

  /// Moves to the next row, or returns false. Throws InputError for a quote that does not close,
  /// and for a row of the wrong width unless the format sets those aside.
  bool next() {
    if (indexed_rows_ == 0) [[unlikely]]
      return next_without_index();
    take_indexed_row(ends_ + count_);
    return true;
  }
  /// The same, but an error ends a sample. The row is refused when it is really read.
  bool next_in_sample() {
    try {
      return next();
    } catch (const InputError&) {
      return false;
    }
  }

  /// Takes the row out of the data. The format must set bad rows aside.
  void set_aside();
  /// The error for a row that `set_aside` would take. It names the option.
  InputError bad_row(const std::string& cause) const {
    return error(cause + "; --bad-rows FILE sets such rows aside");
  }

  /// The row as it stands in the text, without its line end.
  std::string_view row() const { return row_; }
  /// Valid until `next` is called again. The fields that pad a ragged row are empty.
  std::string_view field(std::size_t column) const {
    if (ends_ == nullptr) return fields_[column];
    return {column == 0 ? row_.data() : window_ + ends_[column - 1] + 1, window_ + ends_[column]};
  }
  /// All of them, which takes a pass over the row.
  std::span<const std::string_view> fields() const;
  /// If true, `row` is just the fields that it has with one separator between them, and its quotes
  /// are regular (see RowIndex.hpp).
  bool is_regular() const { return is_plain_ || ends_ != nullptr; }
  /// If true, it is regular and has no quotes.
  bool is_plain() const { return is_plain_; }
  /// In a regular row, the first quoted field from column `from` on; `end` if none is before that.
  std::size_t find_quoted(std::size_t from, std::size_t end) const {
    if (is_plain_) return end;
    if (from == 0 && row_[0] == '"') return 0;
    std::size_t column = std::max<std::size_t>(from, 1);
    while (column < end && window_[ends_[column - 1] + 1] != '"') ++column;
    return column;
  }
  /// Whether the value of such a field has a separator, a line end or a quote.
  bool holds_syntax(std::size_t column) const { return index_.closes_syntax(ends_[column] - 1U); }
  /// How many of `fields` are padding.
  std::size_t missing_fields() const { return missing_; }

  /// Where the text after this row starts.
  std::size_t position() const { return position_; }

  /// The rest of the table, if that is short.
  std::optional<std::string> text_below() const;

  /// The line on which the row starts. It takes a pass over the text.
  std::uint64_t line() const { return line_at(row_.data()); }
  InputError error(const std::string& cause) const { return {format_.name, line(), cause}; }

 private:
  void take_indexed_row(const std::uint16_t* ends) {
    const char* start = text_.data() + position_;
    const char* end = window_ + ends[count_ - 1];
    row_ = {start + (*start == '\n'), end};
    position_ = static_cast<std::size_t>(end + 1 - text_.data());
    ends_ = ends;
    --indexed_rows_;
  }
  bool next_without_index();
  bool next_ordinary();
  /// Moves to the first row of a new index, if the next rows are regular, and none is the header.
  bool start_index();
  void split_row();
  ByteScanner::Cursor skip_quoted(std::size_t opening, ByteScanner::Cursor cursor);
  /// The slow path. These return whether there is a row, and whether it has more than separators.
  bool next_in_dialect();
  bool split_in_dialect();
  void take_rest_of_line();
  void normalise_fields();

  /// Refuses quotes that were most likely not meant as a pair.
  void check_quotes(std::size_t opening, std::size_t closing);
  [[noreturn]] void refuse_open_quote(std::size_t opening, const std::string& detail) const;
  void widen();
  /// These return whether the row that has been split is data.
  bool takes_row(bool is_empty);
  /// Pads, cuts or refuses a row of another width.
  bool fit_width();
  void tally_key();
  void tally(RowKind kind);
  std::uint64_t line_at(const char* place) const;

  const TableFormat& format_;
  std::string_view text_;
  std::uint64_t first_line_;
  std::size_t position_;
  std::string_view row_;
  mutable std::vector<std::string_view> fields_;  ///< Those of an indexed row only on demand.
  std::size_t count_ = 0;
  std::size_t missing_ = 0;
  bool is_plain_ = false;
  bool is_ordinary_ = format_.is_ordinary();
  bool has_text_after_quote_ = false;
  Buffer normalised_;

  const Chunk* chunk_ = nullptr;
  std::size_t from_ = position_;
  std::optional<Witness> witness_;
  Findings findings_;

  const char* window_ = nullptr;         ///< What the index counts from.
  const std::uint16_t* ends_ = nullptr;  ///< Of the row's fields, if it is indexed.
  std::size_t indexed_rows_ = 0;         ///< Still to come.
  std::size_t irregular_until_ = 0;      ///< The end of the last window that had no index.
  RowIndex index_;
  ByteScanner scanner_;
  ByteScanner::Cursor cursor_;
};

}  // namespace common
