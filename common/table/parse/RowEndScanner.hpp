#pragma once

#include <cstddef>
#include <string_view>

#include "common/bytes/Ascii.hpp"
#include "common/bytes/ByteScanner.hpp"
#include "common/table/parse/Dialect.hpp"

namespace common {

/// Tells the line feeds that end rows from those in values, in a text that comes in pieces.
///
/// Without escapes or padding, the byte before a quote decides what the quote means. So only quotes
/// and line feeds are visited. Other dialects go through a FieldTracker.
class RowEndScanner {
 public:
  explicit RowEndScanner(const Dialect& dialect) : dialect_(dialect), tracker_(dialect) {}

  /// Calls `on_end` with the offset of each such line feed in `text`, the next piece.
  template <typename OnEnd>
  void scan(std::string_view text, const OnEnd& on_end) {
    if (!dialect_.escape && dialect_.spacing == Dialect::Spacing::kNone)
      return follow_quotes(text, on_end);
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (tracker_.step(text[at]) == FieldTracker::Role::kLineEnd && text[at] == '\n') on_end(at);
    }
  }

 private:
  template <typename OnEnd>
  void follow_quotes(std::string_view text, const OnEnd& on_end) {
    const char quote = dialect_.quote.value_or('\n');
    ByteScanner marks(text, 0, ByteScanner::Wanted{'\n', quote, quote, quote});
    ByteScanner::Cursor cursor;
    for (std::size_t at = marks.next(cursor); at < text.size(); at = marks.next(cursor)) {
      if (text[at] == '\n') {
        if (state_ != State::kQuoted) on_end(at);
      } else if (state_ == State::kQuoted) {
        state_ = State::kClosed;
      } else {
        const char before = at > 0 ? text[at - 1] : last_;
        const bool opens = before == dialect_.separator || is_line_end(before) ||
                           (before == quote && state_ == State::kClosed);  // It is doubled.
        state_ = opens ? State::kQuoted : State::kText;
      }
    }
    if (!text.empty()) last_ = text.back();
  }

  /// What the latest quote was, or did.
  enum class State { kText, kQuoted, kClosed };

  const Dialect& dialect_;
  FieldTracker tracker_;
  State state_ = State::kText;
  char last_ = '\n';  ///< Of the piece before.
};

}  // namespace common
