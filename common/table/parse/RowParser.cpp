#include "common/table/parse/RowParser.hpp"

#include <algorithm>
#include <utility>

#include "common/bytes/Ascii.hpp"
#include "common/table/parse/Field.hpp"
#include "common/text/LineCounter.hpp"

namespace common {

RowParser::RowParser(const TableFormat& format, std::string_view text, std::uint64_t first_line,
                     std::size_t from)
    : format_(format),
      text_(text),
      first_line_(first_line),
      position_(from),
      fields_(format.columns),
      scanner_(text, from, ByteScanner::Wanted{format.separator, '"', '\n', '\r'}) {}

RowParser::RowParser(const TableFormat& format, const Chunk& chunk, std::size_t from,
                     std::optional<Witness> witness)
    : RowParser(format, chunk.text.view(), chunk.first_line, from) {
  chunk_ = &chunk;
  if (witness) witness_.emplace(*witness);
}

std::span<const std::string_view> RowParser::fields() const {
  for (std::size_t i = 0; ends_ != nullptr && i < count_; ++i) fields_[i] = field(i);
  return {fields_.data(), count_ + missing_};
}

bool RowParser::next_without_index() {
  const std::string_view last_row = row_;
  if (!(is_ordinary_ ? next_ordinary() : next_in_dialect())) {
    row_ = last_row;
    return false;
  }
  if (format_.quoted_key) [[unlikely]]
    tally_key();
  return true;
}

inline bool RowParser::next_ordinary() {
  const bool may_index = format_.columns > 1 && format_.surplus_fields == 0 && !format_.quoted_key;
  while (position_ < text_.size()) {
    if (may_index && position_ >= irregular_until_ && start_index()) return true;
    split_row();
    if (takes_row(row_.size() < count_)) return true;
  }
  return false;
}

bool RowParser::start_index() {
  const std::size_t start = position_ + (text_[position_] == '\n');
  indexed_rows_ = index_.scan(text_.substr(start), format_);
  if (indexed_rows_ == 0 ||
      format_.header.matches_any(text_.substr(start, RowIndex::kWindowBytes),
                                 {index_.ends(), indexed_rows_ * format_.columns},
                                 format_.columns)) {
    indexed_rows_ = 0;
    irregular_until_ = start + RowIndex::kWindowBytes;
    cursor_ = scanner_.seek(position_);
    ends_ = nullptr;
    return false;
  }
  window_ = text_.data() + start;
  count_ = format_.columns;
  missing_ = 0;
  is_plain_ = !index_.has_quotes();
  take_indexed_row(index_.ends());
  return true;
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
  is_plain_ = true;
  while (true) {
    const std::size_t at = scanner_.next(cursor);
    const char c = at < text.size() ? text[at] : '\n';
    if (c == '"') [[unlikely]] {
      is_plain_ = false;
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
      continue;
    }
    const bool ends_field = after == format_.separator || is_line_end(after);
    if (!ends_field || (spans_lines && format_.checks_stray_quotes)) [[unlikely]]
      check_quotes(opening, at);
    return cursor;
  }
  refuse_open_quote(opening, "");
}

bool RowParser::next_in_dialect() {
  while (position_ < text_.size()) {
    if (format_.is_comment(text_.substr(position_))) {
      position_ = std::min(text_.find_first_of("\r\n", position_), text_.size());
    } else if (takes_row(!split_in_dialect())) {
      normalise_fields();
      return true;
    }
  }
  return false;
}

bool RowParser::split_in_dialect() {
  using Role = FieldTracker::Role;
  FieldTracker tracker(format_);
  std::size_t field = position_;
  std::size_t closing = 0;
  bool has_content = false;
  count_ = missing_ = 0;
  for (std::size_t at = position_;; ++at) {
    if (at == text_.size() && tracker.in_quotes()) refuse_open_quote(field, "");
    const Role role = at < text_.size() ? tracker.step(text_[at]) : Role::kLineEnd;
    if (role == Role::kField) {
      has_content = true;
      if (tracker.after_closing_quote()) closing = at;
      continue;
    }
    if (closing > field) check_quotes(field, closing);
    const bool is_padding =
        role == Role::kPadding || (format_.spacing == Dialect::Spacing::kAligned && field == at);
    if (!is_padding) {
      if (count_ == fields_.size()) widen();
      fields_[count_++] = text_.substr(field, at - field);
    }
    field = at + 1;
    if (role == Role::kLineEnd) break;
  }
  row_ = text_.substr(position_, field - 1 - position_);
  position_ = std::min(field, text_.size());
  if (format_.last_column > 0 && count_ > format_.last_column) take_rest_of_line();
  return has_content;
}

void RowParser::take_rest_of_line() {
  std::string_view& last = fields_[format_.last_column - 1];
  last = {last.begin(), fields_[count_ - 1].end()};
  count_ = format_.last_column;
}

void RowParser::normalise_fields() {
  // A value is written past where its field will go, in case it has to be quoted after all.
  char* out = normalised_.room_for(3 * row_.size() + 2 * count_);
  char* const scratch = out + 2 * row_.size() + 2 * count_;
  for (std::string_view& field : std::span(fields_).first(count_)) {
    const bool is_quoted = !field.empty() && (field[0] == format_.quote || field[0] == '"');
    if (!is_quoted && !format_.escape) continue;
    const std::string_view value(scratch, write_value(scratch, field, format_));
    char* const end = value.starts_with('"') ? write_field(out, value, Dialect())
                                             : std::copy(value.begin(), value.end(), out);
    field = {std::exchange(out, end), end};
  }
}

void RowParser::widen() {
  if (fields_.size() == kMaxColumns) {
    throw InputError(format_.name, line_at(&text_[position_]),
                     "the row has more than " + std::to_string(kMaxColumns) + " fields");
  }
  fields_.emplace_back();
}

inline bool RowParser::takes_row(bool is_empty) {
  const bool has_text_after_quote = std::exchange(has_text_after_quote_, false);
  if (is_empty && count_ <= 1) return false;
  if (is_empty && !format_.keep_empty_rows) {
    tally(RowKind::kOnlySeparators);
    return false;
  }
  if (format_.header.matches(row_)) [[unlikely]] {
    format_.sets_bad_rows_aside ? set_aside() : tally(RowKind::kRepeatedHeader);
    return false;
  }
  if ((count_ != format_.columns || format_.surplus_fields > 0) && !fit_width()) return false;
  if (has_text_after_quote) [[unlikely]]
    tally(RowKind::kTextAfterQuote);
  return true;
}

std::uint64_t RowParser::line_at(const char* place) const {
  LineCounter lines(first_line_);
  lines.advance({text_.data(), place});
  return lines.line();
}

}  // namespace common
