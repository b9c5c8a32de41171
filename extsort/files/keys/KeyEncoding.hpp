#pragma once

#include <string_view>

#include "common/cells/KeyBytes.hpp"

// The normalised keys (see KeyBytes.hpp) that only the sort needs.

namespace extsort::files {

/// Byte order.
void append_text_key(common::Buffer& key, std::string_view text);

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
