#pragma once

#include <cstddef>
#include <string_view>

namespace common {

struct Utf8Prefix {
  std::size_t length = 0;  ///< Of the longest prefix made of whole, valid characters.
  bool ascii = true;       ///< The prefix is all ASCII.
  bool cut = false;        ///< What follows it is the valid start of one more character.
};

/// Valid means RFC 3629: no overlong forms, no surrogates, nothing past U+10FFFF.
Utf8Prefix valid_utf8_prefix(std::string_view text);

}  // namespace common
