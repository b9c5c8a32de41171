#pragma once

#include <string>

namespace checker {

/// The first lines of `text`, indented and safe for a terminal.
std::string listing(const std::string& text);

/// Likewise, but with a `!` at the first line that differs from `other`, and cut around that
/// place. A difference that the eye would miss, such as a space at the end, is put into words.
std::string listing_against(const std::string& text, const std::string& other);

}  // namespace checker
