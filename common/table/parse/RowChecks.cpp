// The part of RowParser that refuses, fits, counts or sets aside the rows that are odd.

#include <algorithm>

#include "common/table/parse/MalformedRow.hpp"
#include "common/table/parse/Missing.hpp"
#include "common/table/parse/RowParser.hpp"

namespace common {

RowParser::~RowParser() {
  if (!witness_) return;
  findings_.parsed_bytes = position_ - from_;
  if (row_.data() != nullptr) {
    findings_.last_row = {first_line_, row_.data() - text_.data()};
    if (format_.columns > 1 && looks_like_totals(row_, format_)) tally(RowKind::kTotals);
  }
  witness_->doubts.add(findings_);
}

void RowParser::check_quotes(std::size_t opening, std::size_t closing) {
  const bool text_follows =
      closing + 1 < text_.size() &&
      FieldTracker(format_).step(text_[closing + 1]) == FieldTracker::Role::kField;
  const std::string_view inside = text_.substr(opening, closing - opening);
  if (inside.find_first_of("\r\n") == std::string_view::npos) {
    has_text_after_quote_ |= text_follows;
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
                   "a quote opens here and never closes" + detail +
                       advice_on_open_quote(line_around(text_, opening), format_));
}

bool RowParser::fit_width() {
  const std::size_t columns = format_.columns;
  if (count_ == 1 && columns != 1 && trimmed(row_).empty()) return false;
  if (columns == 0 || format_.takes_any_width) return true;
  const std::size_t count = count_;
  count_ = width_without_surplus(std::span(fields_).first(count), columns);
  if (format_.ragged ? count_ > columns
                     : count_ != columns || count != columns + format_.surplus_fields) {
    if (format_.sets_bad_rows_aside) {
      set_aside();
      return false;
    }
    if (count_ != columns)
      throw bad_row(describe_malformed_row({row_, count, line(), text_below()}, format_));
    tally(RowKind::kOddSurplus);
  }
  if (count_ < count) is_plain_ = false;
  missing_ = columns - count_;
  std::fill_n(fields_.data() + count_, missing_, row_.substr(row_.size()));
  return true;
}

void RowParser::tally_key() {
  const std::string_view key = field(format_.quoted_key.value_or(0));
  if (!is_missing(key)) tally(is_in_single_quotes(key) ? RowKind::kQuotedKey : RowKind::kBareKey);
}

void RowParser::set_aside() {
  tally(RowKind::kSetAside);
  if (witness_ && witness_->bad_rows != nullptr) {
    if (findings_[RowKind::kSetAside].count == 1) witness_->turn.wait();
    const std::string_view line_end = line_end_at({row_.end(), text_.end()});
    witness_->bad_rows->append(row_);
    witness_->bad_rows->append(line_end.empty() ? format_.line_end : line_end);
  }
  row_.remove_prefix(row_.size());  // If it is the last, it is no row of totals.
}

void RowParser::tally(RowKind kind) {
  if (witness_ && findings_[kind].count++ == 0) findings_[kind].first_line = line();
}

std::optional<std::string> RowParser::text_below() const {
  const std::string_view below = text_.substr(position_);
  if (chunk_ == nullptr || !chunk_->rest ||
      below.size() + chunk_->rest->size() > Chunk::kMaxRestBytes)
    return std::nullopt;
  return std::string(below) + *chunk_->rest;
}

}  // namespace common
