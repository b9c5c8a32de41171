#include "common/table/parse/RowParser.hpp"

#include <algorithm>
#include <utility>

#include "common/bytes/Ascii.hpp"
#include "common/table/parse/Field.hpp"
#include "common/table/parse/MalformedRow.hpp"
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

std::span<const std::string_view> RowParser::fields() const {
  for (std::size_t i = 0; ends_ != nullptr && i < count_; ++i) fields_[i] = field(i);
  return {fields_.data(), count_ + missing_};
}

bool RowParser::next_without_index() {
  if (!is_ordinary_) return next_in_dialect();
  while (position_ < text_.size()) {
    if (position_ >= irregular_until_ && format_.columns > 1 && start_index()) return true;
    split_row();
    const bool is_empty = row_.size() < count_;
    if (is_empty ? takes_empty_row() : count_ == format_.columns || fit_width()) return true;
  }
  return false;
}

bool RowParser::start_index() {
  const std::size_t start = position_ + (text_[position_] == '\n');
  indexed_rows_ = index_.scan(text_.substr(start), format_);
  if (indexed_rows_ == 0) {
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
    } else if (split_in_dialect() ? count_ == format_.columns || fit_width() : takes_empty_row()) {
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
  return has_content;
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

void RowParser::check_quotes(std::size_t opening, std::size_t closing) const {
  const bool text_follows =
      closing + 1 < text_.size() &&
      FieldTracker(format_).step(text_[closing + 1]) == FieldTracker::Role::kField;
  const std::string_view inside = text_.substr(opening, closing - opening);
  if (inside.find_first_of("\r\n") == std::string_view::npos) {
    if (text_follows && !format_.escape && text_[closing - 1] == '\\') {
      format_.note(format_.name +
                   ": a field has a backslash before an inner quote, and is read as "
                   "it stands; --escape '\\' reads the pair as a quote");
    }
    return;
  }
  // Most likely this quote opens a later row's field, and the rows between would be swallowed.
  if (text_follows) {
    refuse_open_quote(opening, ": text follows the next one, on line " +
                                   std::to_string(line_at(&text_[closing])));
  }
  if (format_.checks_stray_quotes && inside.find('\t') != std::string_view::npos &&
      is_whole_row(line_around(text_, opening), format_) &&
      is_whole_row(line_around(text_, closing), format_)) {
    throw InputError(format_.name, line_at(&text_[opening]),
                     "a quote opens here and closes on line " +
                         std::to_string(line_at(&text_[closing])) +
                         ", but both lines look like whole rows; --quote none reads quotes as "
                         "text, and --quote '\"' as quotes");
  }
}

void RowParser::refuse_open_quote(std::size_t opening, const std::string& detail) const {
  throw InputError(format_.name, line_at(&text_[opening]),
                   "a quote opens here and never closes" + detail + "; " +
                       advice_on_open_quote(line_around(text_, opening), format_));
}

void RowParser::widen() {
  if (fields_.size() == kMaxColumns) {
    throw InputError(format_.name, line_at(&text_[position_]),
                     "the row has more than " + std::to_string(kMaxColumns) + " fields");
  }
  fields_.emplace_back();
}

bool RowParser::takes_empty_row() {
  if (count_ <= 1) return false;
  if (format_.keep_empty_rows) return count_ == format_.columns || fit_width();
  if (!std::exchange(has_skipped_, true)) {
    format_.note(format_.name + ": skipping rows of only separators (--match-empty keeps them)");
  }
  return false;
}

bool RowParser::fit_width() {
  if (count_ == 1 && trimmed(row_).empty()) return false;
  if (format_.columns == 0) return true;
  const std::size_t count = count_;
  const auto is_empty = [](std::string_view field) {
    return trimmed(field).empty() || field == "\"\"";
  };
  while (count_ > format_.columns && is_empty(fields_[count_ - 1])) --count_;
  if (count_ > format_.columns || (count_ < format_.columns && !format_.ragged)) {
    throw error(describe_malformed_row(row_, count, line(), format_));
  }
  if (count_ < count) {
    is_plain_ = false;
    return true;
  }
  missing_ = format_.columns - count_;
  std::fill_n(&fields_[count_], missing_, row_.substr(row_.size()));
  return true;
}

std::uint64_t RowParser::line_at(const char* place) const {
  LineCounter lines(first_line_);
  lines.advance({text_.data(), place});
  return lines.line();
}

}  // namespace common
