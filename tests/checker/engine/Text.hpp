#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"

namespace checker {

using common::concat;
using common::counted;

using Words = std::vector<std::string>;

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// The pieces of `text`, each of which `terminator` ends; the last need not have one.
inline Words split(std::string_view text, char terminator = '\n') {
  Words pieces;
  while (!text.empty()) {
    pieces.emplace_back(text.substr(0, text.find(terminator)));
    text.remove_prefix(std::min(pieces.back().size() + 1, text.size()));
  }
  return pieces;
}

template <typename Items>
std::string joined(const Items& items, std::string_view separator) {
  std::string text;
  for (const auto& item : items) text += concat(&item == &items.front() ? "" : separator, item);
  return text;
}

inline std::string without_spaces(std::string text) {
  std::erase_if(text, [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); });
  return text;
}

inline std::size_t common_prefix_length(std::string_view a, std::string_view b) {
  return static_cast<std::size_t>(std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first -
                                  a.begin());
}

/// Counted from 0.
inline std::size_t first_different_line(std::string_view a, std::string_view b) {
  const std::string_view same = a.substr(0, common_prefix_length(a, b));
  return static_cast<std::size_t>(std::count(same.begin(), same.end(), '\n'));
}

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace checker
