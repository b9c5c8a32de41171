#pragma once

#include <cstdint>

namespace common {

constexpr std::uint64_t divide_up(std::uint64_t dividend, std::uint64_t divisor) {
  return dividend / divisor + (dividend % divisor != 0 ? 1 : 0);
}

/// The least number from `low` to `high` that is enough, by binary search. `high` must be enough,
/// and so must every number above one that is.
template <typename Predicate>
std::uint64_t least_sufficient(std::uint64_t low, std::uint64_t high, Predicate is_enough) {
  while (low < high) {
    const std::uint64_t middle = low + (high - low) / 2;
    if (is_enough(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

}  // namespace common
