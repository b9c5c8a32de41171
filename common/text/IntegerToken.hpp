#pragma once

#include <charconv>
#include <cstdint>
#include <string_view>

#include "common/Error.hpp"

namespace common {

enum class Spelling {
  kCanonical,  ///< One way to write each number: `007`, `+5` and `-0` are refused.
  kLenient,
};

/// A token of the course prompts as a signed 32-bit integer. Throws InputError, in the words of
/// the course's programs.
inline std::int32_t parse_integer_token(std::string_view token, Spelling spelling) {
  const bool plus = token.starts_with('+');
  const std::string_view digits = token.substr(plus || token.starts_with('-') ? 1 : 0);
  const bool is_number =
      !digits.empty() && digits.find_first_not_of("0123456789") == std::string_view::npos;
  const bool canonical = !plus && (token == "0" || !digits.starts_with('0'));
  if (!is_number || (spelling == Spelling::kCanonical && !canonical)) {
    throw InputError("[" + printable(token).append("] could not be converted to an integer"));
  }
  std::int32_t value = 0;
  if (std::from_chars(plus ? digits.begin() : token.begin(), token.end(), value).ec !=
      std::errc()) {
    throw InputError("[" + printable(token).append("] is out of range for the integer type"));
  }
  return value;
}

}  // namespace common
