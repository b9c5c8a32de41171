#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace common {

constexpr std::uint64_t divide_up(std::uint64_t dividend, std::uint64_t divisor) {
  return dividend / divisor + (dividend % divisor != 0 ? 1 : 0);
}

/// The most pages that the cost calculators take, so that no product overflows 64 bits.
inline constexpr std::int64_t kMaxCostPages = 1'000'000'000;

/// The number of runs after each pass of an external merge sort, from pass 0, which makes runs of
/// `first_run_pages`. Later passes merge `buffers` - 1 runs at a time, so `buffers` is at least 3.
inline std::vector<std::uint64_t> runs_after_each_pass(std::uint64_t pages, std::uint64_t buffers,
                                                       std::uint64_t first_run_pages) {
  std::vector<std::uint64_t> runs{divide_up(pages, first_run_pages)};
  while (runs.back() > 1) runs.push_back(divide_up(runs.back(), buffers - 1));
  return runs;
}

/// The sorting passes over tables of `r` and `s` pages after which all their runs can be merged
/// into a join at once: the cheapest pair that leaves at most `buffers` - 1 runs.
inline std::pair<std::size_t, std::size_t> passes_before_join(std::uint64_t r, std::uint64_t s,
                                                              std::uint64_t buffers) {
  const std::vector<std::uint64_t> r_runs = runs_after_each_pass(r, buffers, buffers);
  const std::vector<std::uint64_t> s_runs = runs_after_each_pass(s, buffers, buffers);
  std::pair best{r_runs.size(), s_runs.size()};
  for (std::size_t i = r_runs.size(); i > 0; --i) {
    for (std::size_t j = s_runs.size(); j > 0; --j) {
      const bool fits = r_runs[i - 1] + s_runs[j - 1] <= buffers - 1;
      if (fits && r * i + s * j <= r * best.first + s * best.second) best = {i, j};
    }
  }
  return best;
}

/// The page reads of a block nested loop join, whose blocks have `buffers` - 2 pages.
constexpr std::uint64_t nested_loop_reads(std::uint64_t outer, std::uint64_t inner,
                                          std::uint64_t buffers) {
  return outer + divide_up(outer, buffers - 2) * inner;
}

}  // namespace common
