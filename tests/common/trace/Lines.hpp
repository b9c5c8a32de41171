#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "tests/support/Process.hpp"

namespace test {

/// How many lines of `text` have `part` in them.
inline std::size_t lines_with(const std::string& text, std::string_view part) {
  const Words lines = split(text);
  return static_cast<std::size_t>(
      std::ranges::count_if(lines, [part](const auto& line) { return contains(line, part); }));
}

}  // namespace test
