#pragma once

#include <cstdint>
#include <vector>

namespace common {

constexpr std::uint64_t divide_up(std::uint64_t dividend, std::uint64_t divisor) {
  return dividend / divisor + (dividend % divisor != 0 ? 1 : 0);
}

/// The most pages that the cost calculators take, so that no product passes 64 bits.
inline constexpr std::int64_t kMaxCostPages = 1'000'000'000;

/// The number of runs after each pass of an external merge sort, from pass 0, which makes runs of
/// `first_run_pages`. Later passes merge `buffers` - 1 runs at a time, so `buffers` is at least 3.
inline std::vector<std::uint64_t> runs_after_each_pass(std::uint64_t pages, std::uint64_t buffers,
                                                       std::uint64_t first_run_pages) {
  std::vector<std::uint64_t> runs{divide_up(pages, first_run_pages)};
  while (runs.back() > 1) runs.push_back(divide_up(runs.back(), buffers - 1));
  return runs;
}

}  // namespace common
