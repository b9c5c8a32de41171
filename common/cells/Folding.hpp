#pragma once

#include <cstddef>
#include <string_view>

#include "common/system/Buffer.hpp"

// The differences between two texts that a reader hardly sees. All text is UTF-8.

namespace common {

/// Appends `text` with its case folded and its letters composed (NFC), so that `ÉCOLE`, `école`
/// and an `e` with a combining accent before `cole` give the same bytes. A build without utf8proc
/// folds only ASCII letters, and returns false if it met other characters.
bool append_folded(Buffer& out, std::string_view text);

/// A test for hot loops, by the first bytes of the no-break spaces.
inline bool may_have_no_break_space(std::string_view text) {
  bool found = false;
  for (const char c : text) found |= c == '\xC2' || c == '\xE2';
  return found;
}

/// `text` with a plain space for each no-break one (U+00A0, U+2007, U+202F): itself, or the new
/// contents of `scratch`.
std::string_view with_plain_spaces(std::string_view text, Buffer& scratch);

/// The size of the tab or space, of any width, that starts or ends `text`; 0 if there is none.
std::size_t leading_space_size(std::string_view text);
std::size_t trailing_space_size(std::string_view text);

/// `text` without such spaces at its ends.
inline std::string_view trimmed_of_spaces(std::string_view text) {
  const auto may_be_space = [](char c) { return static_cast<signed char>(c) <= ' '; };
  for (std::size_t size = 1; size > 0 && !text.empty() && may_be_space(text.front());) {
    text.remove_prefix(size = leading_space_size(text));
  }
  for (std::size_t size = 1; size > 0 && !text.empty() && may_be_space(text.back());) {
    text.remove_suffix(size = trailing_space_size(text));
  }
  return text;
}

}  // namespace common
