#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "common/Error.hpp"

// Strict readers for the values of options. Each throws UsageError.

namespace common {

/// A decimal integer from `min` to `max`.
std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max);

/// A whole number of at least `min`. One too large to hold is the largest there is.
std::uint64_t parse_count(std::string_view text, std::uint64_t min);

/// A decimal fraction from `min` to `max`.
double parse_real(std::string_view text, double min, double max);

/// A number of bytes, with the suffix b, K, M, G, T, P, E, Z, Y, R or Q. A bare number counts
/// `bare_unit_bytes`.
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

/// The same, but `text` may also be a start that only one name has.
template <typename Value>
Value parse_abbreviation(std::string_view text,
                         std::initializer_list<std::pair<std::string_view, Value>> choices) {
  std::size_t matches = 0;
  std::string_view whole;
  for (const auto& choice : choices) {
    if (!choice.first.starts_with(text)) continue;
    whole = choice.first;
    ++matches;
  }
  return parse_choice(matches == 1 ? whole : text, choices);
}

/// For an option that may be repeated, but not with another value. `plural` names the values.
template <typename Value>
void set_once(std::optional<Value>& target, const Value& value, std::string_view plural) {
  if (target && *target != value)
    throw UsageError("two different " + std::string(plural) + " are given");
  target = value;
}

}  // namespace common
