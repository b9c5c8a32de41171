#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "common/bytes/Ascii.hpp"

// What people and programs write in a cell that has no value.

namespace common {

inline constexpr auto kMissingWords = std::to_array<std::string_view>(
    {"NA",        "N/A",       "NAN",    "NULL",      "NONE",         "\\N",
     "-",         ".",         "#N/A",   "#DIV/0!",   "#VALUE!",      "#REF!",
     "#NAME?",    "#NUM!",     "#NULL!", "#SPILL!",   "#CALC!",       "#FIELD!",
     "#BLOCKED!", "#CONNECT!", "#BUSY!", "#UNKNOWN!", "#GETTING_DATA"});

/// For each byte, a bit for the size of each word that starts with it.
inline constexpr auto kMissingWordSizes = [] {
  std::array<std::uint32_t, 256> sizes{};
  for (std::size_t byte = 0; byte < sizes.size(); ++byte) {
    for (const std::string_view word : kMissingWords) {
      if (word[0] == to_upper(static_cast<char>(byte))) sizes[byte] |= 1U << word.size();
    }
  }
  return sizes;
}();

/// A test for hot loops, which nearly all other cells fail. `cell` must not be empty.
inline bool may_be_missing_word(std::string_view cell) {
  return (kMissingWordSizes[static_cast<unsigned char>(cell[0])] >> cell.size() % 32 & 1) != 0;
}

/// Whether `cell` is empty or one of the words, in any letter case.
inline bool is_missing(std::string_view cell) {
  const auto is_cell = [&](std::string_view word) { return equal_ignoring_case(word, cell); };
  return cell.empty() || (may_be_missing_word(cell) &&
                          std::any_of(kMissingWords.begin(), kMissingWords.end(), is_cell));
}

}  // namespace common
