#pragma once

#include <string_view>

#include "common/bytes/Ascii.hpp"

// JSON Lines has commas and quotes enough to pass for CSV.

namespace common {

inline constexpr std::string_view kJsonLinesAdvice =
    "this is JSON Lines, not a table; convert it to CSV first";

/// Goes by the ends of `line` alone. A word in braces, such as a GUID, is no object.
inline bool is_json_object(std::string_view line) {
  line = trimmed(line);
  if (!take(line, '{') || !line.ends_with('}')) return false;
  line = trimmed(line);
  return line == "}" || (line.starts_with('"') && line.find(':') != std::string_view::npos);
}

}  // namespace common
