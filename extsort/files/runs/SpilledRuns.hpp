#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "common/io/Workspace.hpp"
#include "extsort/files/runs/Destination.hpp"
#include "extsort/files/runs/RunCursor.hpp"
#include "extsort/files/runs/RunFiles.hpp"
#include "extsort/files/runs/SortBudget.hpp"

namespace extsort::files {

struct SortStats {
  std::uint64_t records = 0;
  std::uint64_t runs = 0;    ///< Written to disk by the first pass.
  std::uint64_t passes = 1;  ///< Over the data, the first included.
  std::uint64_t spilled_bytes = 0;
};

/// The runs on disk, and the passes that merge them.
class SpilledRuns {
 public:
  /// Merges the runs of one group.
  using MergeGroup =
      std::function<void(std::vector<RunCursor>, const SortBudget&, const Destination&)>;

  SpilledRuns(const common::Workspace& workspace, const SortBudget& budget);

  std::size_t count() const { return runs_.size(); }

  /// Adds the run, of about `expected_bytes`, that `write` sends to its Destination. `write`
  /// returns the longest record's size.
  void add(std::uint64_t expected_bytes,
           const std::function<std::size_t(const Destination&)>& write);

  /// Merges as many runs at a time as memory allows, in as many passes as that needs, and sets the
  /// statistics of all that.
  void merge(const MergeGroup& merge_group, const Destination& output, SortStats& stats);

  /// Hands over readers of all the runs, if their buffers can be had from `bytes`. Counts the pass
  /// in `stats`.
  std::optional<std::vector<RunCursor>> open_within(std::size_t bytes, SortStats& stats);

  /// Hands over all the runs, one after another, for when they will not be merged. Counts them in
  /// `stats`.
  RunCursor all_as_one(SortStats& stats);

 private:
  /// Takes the runs, and with them their files, for a pass that it counts in `stats`.
  std::vector<Run> start_pass(SortStats& stats);
  /// The first of `runs` that memory can merge together: at least two, if there are two.
  std::span<Run> next_group(std::span<Run> runs) const;
  std::size_t threads_for(std::size_t longest_bytes) const;
  /// Each buffer gets room for its run's longest record, and up to `spare_bytes`.
  std::vector<RunCursor> open(std::span<Run> runs, std::size_t spare_bytes);
  /// Returns the longest record's size.
  std::size_t merge(std::span<Run> group, const MergeGroup& merge_group,
                    const Destination& destination);

  const common::Workspace& workspace_;
  SortBudget budget_;
  RunFiles files_;
  std::vector<Run> runs_;
  common::Region buffers_;  ///< Of the readers that were opened last.
};

}  // namespace extsort::files
