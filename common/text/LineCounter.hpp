#pragma once

#include <cstdint>
#include <string_view>

namespace common {

/// Follows the line number through text that arrives in pieces. LF, CRLF and CR each end a line.
class LineCounter {
 public:
  explicit LineCounter(std::uint64_t first_line = 1) : line_(first_line) {}

  void advance(std::string_view text);

  /// The line of the next byte.
  std::uint64_t line() const { return line_; }

 private:
  std::uint64_t line_;
  char previous_ = 0;
};

inline std::uint64_t count_line_ends(std::string_view text) {
  LineCounter lines(0);
  lines.advance(text);
  return lines.line();
}

}  // namespace common
