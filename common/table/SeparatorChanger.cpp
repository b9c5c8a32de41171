#include "common/table/SeparatorChanger.hpp"

#include <span>
#include <utility>

#include "common/table/parse/Field.hpp"

namespace common {

SeparatorChanger::SeparatorChanger(TableFormat from, Dialect to, Emit emit)
    : from_(std::move(from)),
      to_(std::move(to)),
      to_without_comments_(to_),
      emit_(std::move(emit)) {
  from_.keep_empty_rows = true;
  to_without_comments_.comment.clear();
}

void SeparatorChanger::write(std::string_view text) {
  constexpr std::size_t kStepBytes = 64 << 10;
  for (std::size_t at = 0; at < text.size(); at += kStepBytes) {
    pending_ += text.substr(at, kStepBytes);
    const std::size_t end = find_end_(pending_, searched_bytes_);
    searched_bytes_ = pending_.size();
    if (end > 0) convert(end);
  }
}

void SeparatorChanger::finish() {
  if (!pending_.empty()) convert(pending_.size());
}

void SeparatorChanger::convert(std::size_t bytes) {
  const std::string_view text(pending_.data(), bytes);
  const char* gap = text.data();
  converted_.clear();
  for (RowParser rows(from_, text, 1); rows.next();) {
    converted_.append({gap, rows.row().data()});
    append_row(rows);
    gap = rows.row().data() + rows.row().size();
  }
  converted_.append({gap, text.data() + bytes});
  emit_(converted_.view());
  pending_.erase(0, bytes);
  searched_bytes_ = 0;
}

void SeparatorChanger::append_row(const RowParser& row) {
  const std::size_t start = converted_.size();
  const std::span<const std::string_view> fields = row.fields();
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (i > 0) append_separator(converted_, to_);
    // A row must not turn into a comment, but a header may look like one already.
    const bool guards_start = i == 0 && !to_.is_comment(row.row());
    append_field(converted_, value_of(fields[i], scratch_),
                 guards_start ? to_ : to_without_comments_);
    if (guards_start && converted_.size() == start && to_.comment.starts_with(to_.separator) &&
        to_.quote) {
      converted_.append(std::string(2, *to_.quote));
    }
  }
  // Nor may it turn into a blank line.
  if (converted_.size() == start && to_.quote) converted_.append(std::string(2, *to_.quote));
}

}  // namespace common
