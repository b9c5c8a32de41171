#include "common/cost/SortCost.hpp"

#include "common/cost/Arithmetic.hpp"

namespace common {

std::uint64_t SortModel::min_buffers() const {
  const std::uint64_t blocks = fan_in != 0 ? fan_in : 3;
  if (blocks > kMaxSortPages / block_pages) return kMaxSortPages + 1;
  return blocks * block_pages;
}

std::vector<SortPass> sort_passes(const SortModel& sort) {
  std::vector<SortPass> passes;
  std::uint64_t runs = sort.pages;
  std::uint64_t run_pages = 1;
  do {
    const std::uint64_t growth = passes.empty() ? sort.first_run_pages() : sort.runs_per_merge();
    runs = divide_up(runs, growth);
    run_pages = runs > 1 ? run_pages * growth : sort.pages;
    // Pass 0 moves a whole run at once, and a merge one block.
    const std::uint64_t seeks = passes.empty() ? runs : divide_up(sort.pages, sort.block_pages);
    const bool is_written = runs > 1 || sort.writes_result;
    passes.push_back({.runs = runs,
                      .run_pages = run_pages,
                      .last_run_pages = sort.pages - (runs - 1) * run_pages,
                      .io = is_written ? IoCount{sort.pages, sort.pages, 2 * seeks}
                                       : IoCount{sort.pages, 0, seeks}});
  } while (runs > 1);
  return passes;
}

std::optional<std::uint64_t> fewest_buffers(SortModel sort, std::uint64_t passes) {
  const auto is_enough = [&](std::uint64_t buffers) {
    sort.buffers = buffers;
    return sort_passes(sort).size() <= passes;
  };
  if (sort.min_buffers() > kMaxSortPages || !is_enough(kMaxSortPages)) return std::nullopt;
  return least_sufficient(sort.min_buffers(), kMaxSortPages, is_enough);
}

std::optional<std::uint64_t> largest_file(const SortModel& sort, std::uint64_t passes) {
  std::uint64_t pages = sort.first_run_pages();
  for (std::uint64_t pass = 1; pass < passes; ++pass) {
    if (pages > kMaxSortPages / sort.runs_per_merge()) return std::nullopt;
    pages *= sort.runs_per_merge();
  }
  return pages;
}

}  // namespace common
