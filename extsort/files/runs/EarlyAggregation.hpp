#pragma once

#include <atomic>
#include <cstdint>
#include <string_view>

#include "common/system/Buffer.hpp"
#include "extsort/files/runs/BatchSorter.hpp"
#include "extsort/files/runs/DuplicateTable.hpp"

namespace extsort::files {

/// Early aggregation: a duplicate of a record in memory is only counted, or under a unique Order
/// dropped, instead of being sorted and stored.
///
/// A duplicate that is missed is sorted like any record, so this may stop at any time. It stops for
/// the rest of a run when its hit rate is too low, and after an unproductive run it tries only
/// every 16th. Any thread may call `is_on`, `sort` and `insert`; the other calls are made one at a
/// time.
class EarlyAggregation {
 public:
  /// What a thread keeps between its batches.
  struct Scratch {
    std::size_t thread = 0;
    common::Buffer counted;
    std::size_t hits = 0;  ///< Of its last batch, until `adapt` takes them.
    double wanted_hits = 0;
  };

  EarlyAggregation(const Order& order, std::size_t threads);

  bool is_on() const { return is_on_; }

  /// Sorts in the empty `sorter` those of `records` that are not in memory, each only once. It may
  /// then point into `scratch`.
  void sort(std::string_view records, BatchSorter& sorter, Scratch& scratch);
  /// Follows each `sort`. Switches off if too few of the last records were duplicates.
  void adapt(Scratch& scratch);

  /// Returns whether `count` more records are to be inserted. They will end at `end_offset` of
  /// `memory`, and the table may take all that is left of `limit_bytes`.
  bool reserve(std::size_t count, char* memory, std::size_t end_offset, std::size_t limit_bytes);
  /// `records` lie in that memory, and stay until `end_run`.
  void insert(std::string_view records);
  /// Writes the counts into the records, and starts afresh.
  void end_run();

  /// The most memory that it takes until the next `reserve`.
  std::size_t held_bytes() const { return reserved_ == 0 ? 0 : table_.bytes_for(reserved_); }

 private:
  void free_table();

  bool counts_copies_;
  bool is_allowed_;
  std::atomic<bool> is_on_ = is_allowed_;
  DuplicateTable table_;
  std::size_t reserved_ = 0;  ///< Records.
  std::size_t unproductive_runs_ = 0;

  /// What is asked of the table as it is, and what will be once the reserved records are in it.
  std::atomic<double> min_hit_rate_ = 0;
  std::atomic<double> next_min_hit_rate_ = 0;
  double wanted_hits_ = 0;  ///< Among the recent probes.
  std::uint64_t recent_hits_ = 0;
  std::uint64_t run_hits_ = 0;
};

}  // namespace extsort::files
