#include "common/table/RowParser.hpp"

#include <algorithm>

#include "common/table/Field.hpp"
#include "common/text/Ascii.hpp"
#include "common/text/LineCounter.hpp"

namespace common {

RowParser::RowParser(const TableFormat& format, std::string_view text, std::uint64_t first_line,
                     std::size_t from)
    : format_(format),
      text_(text),
      first_line_(first_line),
      scanner_(text, from, ByteScanner::Wanted{format.separator, '"', '\n', '\r'}),
      position_(from),
      fields_(format.columns) {}

bool RowParser::next() {
  while (position_ < text_.size()) {
    split_row();
    if (!row_.empty() && (count_ == format_.columns || fit_width())) return true;
  }
  return false;
}

inline void RowParser::split_row() {
  // Local copies stay in registers; a member would be reloaded after each store to `fields_`.
  const std::string_view text = text_;
  const char separator = format_.separator;
  const std::size_t start = position_;
  ByteScanner::Cursor cursor = cursor_;
  std::span<std::string_view> fields = fields_;
  std::size_t count = 0;
  std::size_t field = start;
  has_quotes_ = false;
  while (true) {
    const std::size_t at = scanner_.next(cursor);
    const char c = at < text.size() ? text[at] : '\n';
    if (c == '"') [[unlikely]] {
      has_quotes_ = true;
      if (at == field) cursor = skip_quoted(at, cursor);
      continue;
    }
    if (count == fields.size()) [[unlikely]] {
      widen();
      fields = fields_;
    }
    fields[count++] = {text.data() + field, at - field};
    field = at + 1;
    if (c != separator) break;
  }
  cursor_ = cursor;
  row_ = {text.data() + start, field - 1 - start};
  position_ = std::min(field, text.size());
  count_ = count;
  missing_ = 0;
}

inline ByteScanner::Cursor RowParser::skip_quoted(std::size_t opening, ByteScanner::Cursor cursor) {
  bool spans_lines = false;
  for (std::size_t at = scanner_.next(cursor); at < text_.size(); at = scanner_.next(cursor)) {
    spans_lines |= is_line_end(text_[at]);
    if (text_[at] != '"') continue;
    const char after = at + 1 < text_.size() ? text_[at + 1] : '\n';
    if (after == '"') {
      scanner_.next(cursor);
    } else if (after == format_.separator || is_line_end(after) || !spans_lines) {
      return cursor;
    } else {
      // Most likely this quote opens a later row's field, and the rows between would be swallowed.
      throw InputError(format_.name, line_at(&text_[opening]),
                       "a quote opens here and never closes: text follows the next one, on line " +
                           std::to_string(line_at(&text_[at])));
    }
  }
  throw InputError(format_.name, line_at(&text_[opening]), "a quote opens here and never closes");
}

void RowParser::widen() {
  if (fields_.size() == kMaxColumns) {
    throw InputError(format_.name, line_at(&text_[position_]),
                     "the row has more than " + std::to_string(kMaxColumns) + " fields");
  }
  fields_.emplace_back();
}

bool RowParser::fit_width() {
  if (count_ == 1 && trimmed(row_).empty()) return false;
  if (format_.columns == 0) return true;
  if (count_ > format_.columns || !format_.ragged) {
    throw error("the row has " + std::to_string(count_) + (count_ == 1 ? " field" : " fields") +
                ", not " + std::to_string(format_.columns) +
                " (separator: " + separator_name(format_.separator) + "); " +
                (count_ < format_.columns ? "--ragged pads short rows"
                                          : "-t sets the separator, and --skip N skips titles"));
  }
  missing_ = format_.columns - count_;
  std::fill_n(&fields_[count_], missing_, row_.substr(row_.size()));
  return true;
}

std::uint64_t RowParser::line_at(const char* place) const {
  LineCounter lines(first_line_);
  lines.pass({text_.data(), place});
  return lines.line();
}

}  // namespace common
