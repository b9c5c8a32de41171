#include "tests/checker/engine/Listing.hpp"

#include "tests/checker/engine/Text.hpp"

namespace checker {
namespace {

constexpr std::size_t kMaxListedLines = 40;
/// How much of a long line is shown before the place where it differs.
constexpr std::size_t kLeadingBytes = 100;

std::string indented(const std::string& line) {
  return line.empty() ? "\n" : concat("    ", common::printable(line), "\n");
}

/// The line of `text` in which it first differs from `other`.
std::string differing_line(std::string_view text, std::string_view other) {
  const std::size_t same = common_prefix_length(text, other);
  const std::size_t begin = text.substr(0, same).rfind('\n') + 1;
  if (begin == text.size()) return begin == 0 ? "(nothing)" : "(nothing more)";
  const std::size_t end = text.find('\n', begin);
  const std::string_view line = text.substr(begin, end - begin);
  if (line.empty()) return "(an empty line)";

  const std::size_t skipped = same - begin > kLeadingBytes ? same - begin - kLeadingBytes : 0;
  std::string shown = (skipped > 0 ? "..." : "") + common::printable(line.substr(skipped));
  const std::size_t spaces = line.size() - (line.find_last_not_of(' ') + 1);
  if (spaces > 0) shown += concat(" (ends in ", counted(spaces, "space"), ")");
  if (end == std::string_view::npos) shown += " (no line end)";
  return shown;
}

/// Lines from `begin` up to `end`, and dots if there are more.
std::string lines_from(const Words& lines, std::size_t begin, std::size_t end) {
  std::string shown;
  for (std::size_t i = begin; i < std::min(end, lines.size()); ++i) shown += indented(lines[i]);
  return end < lines.size() ? shown + indented("...") : shown;
}

}  // namespace

std::string listing(const std::string& text) { return lines_from(split(text), 0, kMaxListedLines); }

std::string listing_against(const std::string& text, const std::string& other) {
  const Words lines = split(text);
  const std::size_t marked = first_different_line(text, other);
  const std::size_t begin = marked < kMaxListedLines ? 0 : marked - kMaxListedLines / 2;
  std::string shown = begin > 0 ? indented("...") : "";
  for (std::size_t i = begin; i < marked; ++i) shown += indented(lines[i]);
  return concat(shown, "  ! ", differing_line(text, other), "\n",
                lines_from(lines, marked + 1, begin + kMaxListedLines));
}

}  // namespace checker
