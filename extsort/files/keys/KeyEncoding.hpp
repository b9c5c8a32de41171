#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "common/cells/Digits.hpp"
#include "common/cells/KeyBytes.hpp"

// The normalised keys (see KeyBytes.hpp) that only the sort needs.

namespace extsort::files {

/// The slow path of `append_text_key`.
void append_escaped_text_key(common::Buffer& key, std::string_view text);

/// Byte order: the text and a 0. Padding must follow `text`.
[[gnu::always_inline]] inline void append_text_key(common::Buffer& key, std::string_view text) {
  using common::kEachByte;
  char* const out = key.room_for(text.size() + 1);
  std::uint64_t below_two = 0;
  std::size_t at = 0;
  do {
    const char* const mask = common::mask_of_first(std::min<std::size_t>(text.size() - at, 16));
    for (const std::size_t half : {0U, 8U}) {
      const auto word = common::load<std::uint64_t>(text.data() + at + half);
      below_two |= (word - 2 * kEachByte) & ~word & common::load<std::uint64_t>(mask + half);
      common::store(out + at + half, word);
    }
    at += 16;
  } while (at < text.size());
  if ((below_two & 0x80 * kEachByte) != 0) [[unlikely]]
    return append_escaped_text_key(key, text);
  out[text.size()] = 0;
  key.end_at(out + text.size() + 1);
}

/// The orders of GNU sort's -n, -h and -g. Each takes any text; padding must follow it.
void append_numeric_key(common::Buffer& key, std::string_view text);
void append_human_numeric_key(common::Buffer& key, std::string_view text);
void append_general_numeric_key(common::Buffer& key, std::string_view text);

/// What separates the fields of a line without -t. A newline can be inside a line under -z.
constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n'; }

constexpr std::string_view skip_blanks(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  return text;
}

}  // namespace extsort::files
