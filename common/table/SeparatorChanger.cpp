#include "common/table/SeparatorChanger.hpp"

#include <utility>

namespace common {

SeparatorChanger::SeparatorChanger(TableFormat from, Dialect to, Emit emit)
    : from_(std::move(from)), rewriter_(std::move(to)), emit_(std::move(emit)) {
  from_.keep_empty_rows = true;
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
    rewriter_.append(converted_, rows, scratch_);
    gap = rows.row().data() + rows.row().size();
  }
  converted_.append({gap, text.data() + bytes});
  emit_(converted_.view());
  pending_.erase(0, bytes);
  searched_bytes_ = 0;
}

}  // namespace common
