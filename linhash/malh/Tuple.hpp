#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

// A tuple is its text: values separated by commas, without quoting.

namespace linhash::malh {

inline constexpr std::uint32_t kMaxAttributes = 32;

inline std::size_t count_values(std::string_view tuple) {
  return static_cast<std::size_t>(std::ranges::count(tuple, ',')) + 1;
}

/// Takes the first value, and its comma, off `rest`.
inline std::string_view take_value(std::string_view& rest) {
  const std::string_view value = rest.substr(0, rest.find(','));
  rest.remove_prefix(std::min(value.size() + 1, rest.size()));
  return value;
}

inline std::string_view value_of(std::string_view tuple, std::size_t attribute) {
  while (attribute-- > 0) take_value(tuple);
  return take_value(tuple);
}

}  // namespace linhash::malh
