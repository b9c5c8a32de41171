#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/bytes/Ascii.hpp"

namespace common {

/// Those that are detected.
inline constexpr std::string_view kUsualSeparators = ",\t;|";

/// The syntax of a table's fields. The default is RFC 4180.
struct Dialect {
  enum class Spacing {
    kNone,
    kAfterSeparator,  ///< `a, b`: spaces after a separator belong to it.
    kAligned,         ///< Any run of spaces and tabs separates. `separator` is a space.
  };

  char separator = ',';
  std::optional<char> quote = '"';
  std::optional<char> escape;
  Spacing spacing = Spacing::kNone;
  std::string comment;  ///< If not empty, lines that start with it are no rows.
  /// If not 0, the number of an aligned column that takes the rest of the line.
  std::size_t last_column = 0;

  /// Whether the fast readers and writers can take it.
  bool is_ordinary() const {
    return quote == '"' && !escape && spacing == Spacing::kNone && comment.empty();
  }
  /// Whether a row means the same in both.
  bool has_same_syntax(const Dialect& other) const {
    return separator == other.separator && quote == other.quote && escape == other.escape &&
           spacing == other.spacing;
  }
  bool is_comment(std::string_view line) const {
    return !comment.empty() && line.starts_with(comment);
  }
  /// Whether an escape before `c` makes it text. Any other escape is text itself, as in `\N`.
  bool is_escapable(char c) const {
    return c == quote || c == escape || c == separator || c == '\n';
  }
};

/// "comma", "tab" and so on, for messages.
std::string separator_name(const Dialect& dialect);

/// Follows rows in any dialect, a byte at a time. It is the one definition of their syntax;
/// RowParser, RowEndFinder and RowEndScanner have faster equivalents for ordinary dialects.
class FieldTracker {
 public:
  enum class Role {
    kField,    ///< Quotes and escapes too.
    kPadding,  ///< Before a field.
    kSeparator,
    kLineEnd,  ///< That ends a row.
  };

  explicit FieldTracker(const Dialect& dialect) : dialect_(&dialect) {}

  Role step(char c) {
    const Dialect& dialect = *dialect_;
    const bool is_text = after_escape_ && dialect.is_escapable(c);
    after_escape_ = !is_text && c == dialect.escape;
    if (is_text) return Role::kField;
    if (state_ == FieldState::kQuoted) return go(c == dialect.quote ? FieldState::kClosed : state_);
    if (is_line_end(c)) {
      aligned_fields_ = 0;
      return go(FieldState::kRowStart, Role::kLineEnd);
    }

    const bool at_start = state_ == FieldState::kRowStart || state_ == FieldState::kFieldStart;
    if (dialect.spacing == Dialect::Spacing::kAligned && (c == ' ' || c == '\t')) {
      aligned_fields_ += !at_start;
      return go(FieldState::kFieldStart, at_start ? Role::kPadding : Role::kSeparator);
    }
    if (c == dialect.separator) return go(FieldState::kFieldStart, Role::kSeparator);
    if (c == ' ' && state_ == FieldState::kFieldStart &&
        dialect.spacing != Dialect::Spacing::kNone) {
      return Role::kPadding;
    }
    // After a closing quote, another is the second of a doubled one.
    const bool opens = c == dialect.quote && state_ != FieldState::kPlain &&
                       (dialect.last_column == 0 || aligned_fields_ < dialect.last_column);
    return go(opens ? FieldState::kQuoted : FieldState::kPlain);
  }

  bool in_quotes() const { return state_ == FieldState::kQuoted; }
  bool after_closing_quote() const { return state_ == FieldState::kClosed; }

 private:
  enum class FieldState { kRowStart, kFieldStart, kPlain, kQuoted, kClosed };

  Role go(FieldState state, Role role = Role::kField) {
    state_ = state;
    return role;
  }

  const Dialect* dialect_;
  FieldState state_ = FieldState::kRowStart;
  bool after_escape_ = false;
  std::size_t aligned_fields_ = 0;  ///< That have ended in this row.
};

}  // namespace common
