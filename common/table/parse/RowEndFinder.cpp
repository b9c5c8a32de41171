#include "common/table/parse/RowEndFinder.hpp"

#include <algorithm>

#include "common/bytes/Ascii.hpp"
#include "common/bytes/ByteScanner.hpp"

namespace common {

std::size_t RowEndFinder::operator()(std::string_view text, std::size_t from) {
  if (from == 0) *this = RowEndFinder(separator_);
  // A CR at the very end may be half of a CRLF, so it waits for the next call.
  if (text.ends_with('\r')) text.remove_suffix(1);
  if (from > 0 && text.size() >= from && text[from - 1] == '\r') --from;

  // Try the last few rows first. The quotes before them matter only if theirs leave the state open.
  constexpr std::size_t kTailBytes = 4096;
  if (text.size() > from + kTailBytes) {
    const std::size_t tail = text.size() - kTailBytes;
    const std::size_t outside = find_place_outside_quotes(text, tail);
    const std::size_t end = outside < text.size()
                                ? RowEndFinder(separator_).scan(text, outside, outside)
                                : RowEndFinder(*this).scan(text, from, tail);
    if (end > 0) return end;
  }
  return scan(text, from, from);
}

/// A single quote that follows text either closes a field or is text itself.
std::size_t RowEndFinder::find_place_outside_quotes(std::string_view text, std::size_t from) const {
  for (std::size_t at = text.find('"', from); at < text.size() - 1; at = text.find('"', at + 1)) {
    const char before = text[at - 1];
    if (before != separator_ && before != '"' && !is_line_end(before) && text[at + 1] != '"') {
      return at + 1;
    }
  }
  return text.size();
}

std::size_t RowEndFinder::scan(std::string_view text, std::size_t from, std::size_t tail) {
  std::size_t end = 0;
  const auto look_back_from = [&](std::size_t stop) {
    const std::size_t start = std::max(tail, after_closing_);
    while (stop > start && !is_line_end(text[stop - 1])) --stop;
    if (stop > start) end = stop;
  };
  from = text.find('"', from);
  ByteScanner quotes(text, from, '"');
  ByteScanner::Cursor cursor;
  for (std::size_t at = quotes.next(cursor); at < text.size(); at = quotes.next(cursor)) {
    if (inside_) {
      inside_ = false;
      after_closing_ = at + 1;
    } else if (at == 0 || text[at - 1] == separator_ || is_line_end(text[at - 1])) {
      look_back_from(at);
      inside_ = true;
      opening_ = at;
    } else {
      inside_ = at == after_closing_;  // The second of a doubled quote.
    }
  }
  if (!inside_) look_back_from(text.size());
  return end;
}

}  // namespace common
