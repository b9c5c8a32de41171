#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace common {

/// Follows the line number through text that arrives in pieces. LF, CRLF and CR each end a line.
class LineCounter {
 public:
  explicit LineCounter(std::uint64_t first_line = 1) : line_(first_line) {}

  void pass(std::string_view text) {
    if (text.empty()) return;
    line_ += ends_line(previous_, text[0]);
    // Byte-sized sums over short stretches let the compiler use vector instructions.
    constexpr std::size_t kStretch = 240;
    for (std::size_t begin = 1; begin < text.size(); begin += kStretch) {
      const std::size_t end = std::min(text.size(), begin + kStretch);
      std::uint8_t ends = 0;
      for (std::size_t i = begin; i < end; ++i) {
        ends = static_cast<std::uint8_t>(ends + ends_line(text[i - 1], text[i]));
      }
      line_ += ends;
    }
    previous_ = text.back();
  }

  /// The line of the next byte.
  std::uint64_t line() const { return line_; }

 private:
  static bool ends_line(char previous, char c) {
    return (c == '\r') | ((c == '\n') & (previous != '\r'));
  }

  std::uint64_t line_;
  char previous_ = 0;
};

inline std::uint64_t count_line_ends(std::string_view text) {
  LineCounter lines(0);
  lines.pass(text);
  return lines.line();
}

}  // namespace common
