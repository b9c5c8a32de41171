#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "common/io/SpillFile.hpp"
#include "extsort/files/runs/Destination.hpp"
#include "extsort/files/runs/MemoryPlan.hpp"
#include "extsort/files/runs/RunReader.hpp"

namespace extsort::files {

struct SortStats {
  std::uint64_t records = 0;
  std::uint64_t runs = 0;    ///< Written to disk by the first pass.
  std::uint64_t passes = 1;  ///< Over the data, the first included.
  std::uint64_t spilled_bytes = 0;
};

/// The runs on disk, and the passes that merge them. All the runs of a pass share one file, so
/// two descriptors serve any number.
class SpilledRuns {
 public:
  /// Merges the runs of one group.
  using MergeGroup =
      std::function<void(std::vector<RunReader>, const MemoryPlan&, const Destination&)>;

  SpilledRuns(const common::Workspace& workspace, const MemoryPlan& plan);

  bool empty() const { return runs_.empty(); }

  /// Adds the run that `write` sends to its Destination. `write` returns the longest record's size.
  void add(const std::function<std::size_t(const Destination&)>& write);

  /// Merges as many runs at a time as memory allows, in as many passes as that needs, and sets the
  /// statistics of all that.
  void merge(const MergeGroup& merge_group, const Destination& output, SortStats& stats);

  /// Readers of all the runs, if their buffers can be had from `bytes`. Counts the pass in `stats`.
  std::optional<std::vector<RunReader>> open_within(std::size_t bytes, SortStats& stats) const;

  /// All the runs, one after another, for when they will not be merged. Counts them in `stats`.
  RunReader all_as_one(SortStats& stats) const;

 private:
  /// The first of `runs` that memory can merge together: at least two, if there are two.
  std::span<const Run> next_group(std::span<const Run> runs) const;
  void count_pass(SortStats& stats) const;
  std::size_t threads_for(std::size_t longest_bytes) const;
  /// Returns the longest record's size.
  std::size_t merge(const common::SpillFile& file, std::span<const Run> group,
                    const MergeGroup& merge_group, const Destination& destination) const;

  const common::Workspace& workspace_;
  MemoryPlan plan_;
  std::unique_ptr<common::SpillFile> file_;
  std::vector<Run> runs_;
};

}  // namespace extsort::files
