#pragma once

#include <cstddef>
#include <shared_mutex>
#include <string_view>
#include <vector>

#include "common/system/Region.hpp"
#include "extsort/files/runs/BatchSorter.hpp"
#include "extsort/files/runs/SpilledRuns.hpp"

namespace extsort::files {

/// Keeps sorted batches in memory and, when they fill it, merges them into one run on disk.
/// Calls must be made in the order of the input, each in its task's turn.
class RunBuilder {
 public:
  RunBuilder(const Order& order, const MemoryPlan& plan, SpilledRuns& spilled);

  /// Stores the records of `batch`. Calls `placed` as soon as the next call may start.
  void add(const BatchSorter& batch, const std::function<void()>& placed);

  /// Keeps `bytes` of the budget free from now on, for a long record on its way in.
  void leave_free(std::size_t bytes);

  /// Merges the runs on disk and what is in memory into `output`.
  void finish(const Destination& output, SortStats& stats);

 private:
  /// Merges what is in memory into a run on disk.
  void spill();
  /// Merges `earlier_runs` and what is in memory.
  void merge(std::vector<RunReader> earlier_runs, const Destination& destination);

  Order order_;
  MemoryPlan plan_;
  SpilledRuns& spilled_;

  common::Region memory_;
  std::size_t limit_bytes_;
  std::size_t used_bytes_ = 0;
  std::size_t touched_bytes_ = 0;
  std::size_t longest_bytes_ = 0;
  std::vector<std::string_view> batches_;
  std::shared_mutex copying_;  ///< Held, shared, while a placed batch is copied in.
};

}  // namespace extsort::files
