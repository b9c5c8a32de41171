#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "common/Error.hpp"

// Strict readers for the values of options. Each throws UsageError.

namespace common {

/// A decimal integer from `min` to `max`.
std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max);

/// A decimal fraction from `min` to `max`.
double parse_real(std::string_view text, double min, double max);

/// A number of bytes, with the suffix b, K, M, G or T. A bare number counts `bare_unit_bytes`.
std::uint64_t parse_size(std::string_view text, std::uint64_t bare_unit_bytes = 1);

/// A memory budget as GNU sort reads it: a size whose bare unit is KiB, or a percentage of memory.
std::uint64_t parse_memory_size(std::string_view text);

/// The value that `text` names among `choices`.
template <typename Value>
Value parse_choice(std::string_view text,
                   std::initializer_list<std::pair<std::string_view, Value>> choices) {
  std::string names;
  for (const auto& [name, value] : choices) {
    if (name == text) return value;
    names.append(names.empty() ? "" : ", ").append(name);
  }
  throw UsageError(quote(text) + " is not one of " + names);
}

}  // namespace common
