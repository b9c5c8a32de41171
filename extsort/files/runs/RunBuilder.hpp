#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <string>
#include <string_view>
#include <vector>

#include "common/system/Region.hpp"
#include "extsort/files/runs/BatchSorter.hpp"
#include "extsort/files/runs/EarlyAggregation.hpp"
#include "extsort/files/runs/SpilledRuns.hpp"

namespace extsort::files {

/// Keeps sorted batches in memory and, when they fill it, merges them into one run on disk.
/// Calls must be made in the order of the input, each in its task's turn.
///
/// Under a limit of N, only the top N records are kept in memory whenever it holds twice as many or
/// is full, so nothing is spilled while N records fit.
///
/// `copying_` is locked first, and then either `bounding_` or the locks of the DuplicateTable.
class RunBuilder {
 public:
  RunBuilder(const Order& order, const SortBudget& budget, SpilledRuns& spilled);

  const Order& order() const { return order_; }

  /// Sorts in `sorter` those of `records` that are worth storing: neither duplicates of what is in
  /// memory nor past the limit. Any thread may call it, at any time before it adds them.
  void sort(std::string_view records, BatchSorter& sorter, EarlyAggregation::Scratch& scratch);

  /// Stores the `batch` that `sort` made with `scratch`. Calls `placed` as soon as the next call
  /// may start.
  void add(const BatchSorter& batch, EarlyAggregation::Scratch& scratch,
           const std::function<void()>& placed);

  /// Keeps `bytes` of the budget free from now on, for a long record on its way in.
  void leave_free(std::size_t bytes);

  /// Merges the runs on disk and what is in memory into `output`.
  void finish(const Destination& output, SortStats& stats);

 private:
  bool has_room_for(std::size_t bytes) const;
  /// Under a limit, drops what is not wanted from memory, if there may be any.
  void keep_top_n();
  /// Merges what is in memory into a run on disk.
  void spill();
  /// Gives back the pages of `memory_` beyond `bytes`, which are not in use.
  void release_beyond(std::size_t bytes);
  /// Merges `earlier_runs` and what is in memory.
  void merge(std::vector<RunCursor> earlier_runs, const Destination& destination);

  Order order_;
  SortBudget budget_;
  SpilledRuns& spilled_;

  common::Region memory_;
  std::size_t limit_bytes_;
  std::size_t used_bytes_ = 0;
  std::uint64_t count_ = 0;  ///< Of the records in memory.
  std::size_t touched_bytes_ = 0;
  std::size_t longest_bytes_ = 0;
  std::vector<std::string_view> batches_;
  std::shared_mutex copying_;  ///< Held, shared, while a placed batch is copied in.
  EarlyAggregation aggregation_;
  /// The first batch may be the only one, and then aggregation would gain nothing.
  std::atomic<bool> is_past_first_batch_ = false;
  std::mutex bounding_;
  /// The compared bytes of the N-th record so far. A later record must come before it.
  std::shared_ptr<const std::string> bound_;
};

}  // namespace extsort::files
