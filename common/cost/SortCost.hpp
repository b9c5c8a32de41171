#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/cost/IoCount.hpp"

// The cost of an external merge sort. Pass 0 makes runs, and each later pass merges them. A pass
// moves every page, even those of a run that has no other to merge with. Books differ only in the
// fields of SortModel, whose defaults are those of Ramakrishnan and Gehrke.

namespace common {

/// The limit of each field. So many pages take at most 58 passes, whose I/Os fit in 64 bits.
inline constexpr std::uint64_t kMaxSortPages = 100'000'000'000'000'000;

struct SortModel {
  std::uint64_t pages = 0;
  std::uint64_t buffers = 0;      ///< B, at least `min_buffers()`.
  std::uint64_t run_pages = 0;    ///< Of the first runs; 0 for B. It may exceed B.
  std::uint64_t fan_in = 0;       ///< At least 2; 0 for a run in each block but the output's.
  std::uint64_t block_pages = 1;  ///< What a merge reads or writes at once.
  bool writes_result = true;

  std::uint64_t first_run_pages() const { return run_pages != 0 ? run_pages : buffers; }
  std::uint64_t runs_per_merge() const { return fan_in != 0 ? fan_in : buffers / block_pages - 1; }
  /// Three blocks, or one for each run of a given fan-in, which may leave none for output.
  /// Above kMaxSortPages if no B is enough.
  std::uint64_t min_buffers() const;
};

struct SortPass {
  std::uint64_t runs = 0;       ///< That the pass leaves.
  std::uint64_t run_pages = 0;  ///< Of each run but the last.
  std::uint64_t last_run_pages = 0;
  IoCount io;
};

/// Every pass, from pass 0 to the one that leaves a single run.
std::vector<SortPass> sort_passes(const SortModel& sort);

/// The least B that sorts in at most `passes` passes, pass 0 included; `sort.buffers` is ignored.
/// None if the given length of the first runs, or that and the fan-in, rule it out for any B.
std::optional<std::uint64_t> fewest_buffers(SortModel sort, std::uint64_t passes);

/// The most pages that `passes` passes sort; `sort.pages` is ignored. None above kMaxSortPages.
std::optional<std::uint64_t> largest_file(const SortModel& sort, std::uint64_t passes);

}  // namespace common
