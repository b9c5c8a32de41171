// Sort-merge join in two passes. The first sorts each table into runs of about B pages. The
// second merges the runs of R and those of S straight into the join, so no sorted table is written.
//
//   pass 1   | one run                  | scratch |
//   pass 2   | runs of R | runs of S     | output |
//
// P_R + P_S <= (B-2)^2 makes at most B-2 runs of B pages, so each has a frame, whatever the keys.

#include <algorithm>

#include "ghj/paged/Joins.hpp"
#include "ghj/paged/Limits.hpp"
#include "ghj/paged/SortedRuns.hpp"
#include "ghj/paged/TupleWriter.hpp"

namespace ghj::paged {

int sort_merge_join(File& file, int numPagesR, int numPagesS, char* buffer, int numFrames) {
  const Layout layout{numPagesR, numPagesS};
  check_two_pass_sizes(layout, numFrames);

  Frames scratch{buffer, numFrames};
  const Frames run = scratch.take(choose_run_pages(layout, numFrames));
  const SortedRuns r_runs =
      write_sorted_runs(file, layout.r(), layout.first_scratch_page(), run, scratch);
  const SortedRuns s_runs = write_sorted_runs(file, layout.s(), r_runs.extent.end(), run, scratch);

  Frames frames{buffer, numFrames};
  const int share = numFrames / (r_runs.count() + s_runs.count() + 1);
  LoserTree r(file, r_runs, frames.take(share * r_runs.count()));
  LoserTree s(file, s_runs, frames.take(share * s_runs.count()));
  TupleWriter result(file, layout.result(), frames.take(std::min(frames.count, kBatchPages)));

  while (r.key() != LoserTree::kEnd && s.key() != LoserTree::kEnd) {
    const std::uint64_t key = r.key();
    const std::uint32_t r_value = r.pop();
    if (r.key() == key) refuse_repeated_key(static_cast<std::uint32_t>(key));
    while (s.key() < key) s.pop();
    while (s.key() == key) result.add(r_value, s.pop());
  }
  return result.finish();
}

}  // namespace ghj::paged
