#include "common/table/parse/DialectEndFinder.hpp"

#include <algorithm>
#include <utility>

namespace common {

std::size_t DialectEndFinder::operator()(std::string_view text, std::size_t from) {
  if (from == 0) *this = DialectEndFinder(*format_);
  // The last bytes may be half of a CRLF, or of a comment's prefix.
  const std::size_t undecided =
      std::max<std::size_t>(text.ends_with('\r'), format_->comment.size());
  scan(text, text.size() - std::min(undecided, text.size()));
  return row_;
}

std::deque<std::size_t> DialectEndFinder::last_rows_in(std::string_view text,
                                                       const TableFormat& format) {
  DialectEndFinder finder(format);
  finder.wanted_rows_ = format.footer_rows;
  if (finder.wanted_rows_ > 0) finder.scan(text, text.size());
  return std::move(finder.last_rows_);
}

std::size_t DialectEndFinder::footer_in(std::string_view text, const TableFormat& format) {
  const std::deque<std::size_t> rows = last_rows_in(text, format);
  return rows.empty() ? text.size() : rows.front();
}

void DialectEndFinder::scan(std::string_view text, std::size_t stop) {
  using Role = FieldTracker::Role;
  bool is_counted = wanted_rows_ == 0;
  while (position_ < stop) {
    if (position_ == row_) in_comment_ = format_->is_comment(text.substr(row_));
    const char c = text[position_++];
    if (in_comment_ && !is_line_end(c)) continue;
    const Role role = tracker_.step(c);
    if (role == Role::kLineEnd) {
      position_ += line_end_at(text.substr(position_ - 1)).size() - 1;
      row_ = position_;
      is_counted = wanted_rows_ == 0;
    } else if (!is_counted &&
               (role == Role::kField ? c != ' ' && c != '\t'
                                     : role == Role::kSeparator && format_->keep_empty_rows)) {
      is_counted = true;
      last_rows_.push_back(row_);
      if (last_rows_.size() > wanted_rows_) last_rows_.pop_front();
    }
    if (role != Role::kField) field_ = position_;
  }
}

}  // namespace common
