#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace common {

/// One lettered question of a problem.
struct Subproblem {
  std::string question;
  std::string answer;  ///< Empty if what the course program prints is the answer.
};

/// A problem and its answers. All its texts are Markdown.
struct Problem {
  std::string givens;                    ///< Two problems of a set differ in these.
  std::vector<std::string> conventions;  ///< Every rule that an answer depends on.
  std::vector<Subproblem> parts;
  /// Counts of the work, such as splits or passes. The problems of a set agree in all of them.
  std::vector<std::uint64_t> hardness;
  std::string working;  ///< The steps, as plain lines, unless a course program explains them.
};

/// `lines`, which end with a line break, as a Markdown code block.
inline std::string code_block(std::string_view lines, std::string_view language = "text") {
  return std::string("```").append(language).append("\n").append(lines).append("```\n");
}

inline std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) {
    text.append(&item == items.data() ? "" : separator).append(item);
  }
  return text;
}

}  // namespace common
