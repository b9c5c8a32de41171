#pragma once

#include <atomic>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "common/system/Buffer.hpp"
#include "extsort/files/integers/IntegerLines.hpp"
#include "extsort/files/runs/SpilledRuns.hpp"

namespace extsort::files {

/// The external sort for input that has so far been nothing but IntegerLines. A line is then just
/// its key: a few bytes to keep and spill (see KeyBlock), and no ties to break. Of an Order it
/// heeds `unique` and `limit`.
class IntegerSort {
 public:
  /// The lines of a chunk as sorted blocks, and the scratch space to make them.
  struct Batch {
    std::size_t lines = 0;
    std::size_t count = 0;  ///< Of the keys that are wanted.
    common::Buffer keys;
    common::Buffer blocks;
  };

  IntegerSort(const IntegerLines& lines, const Order& order, const common::Workspace& workspace,
              const SortBudget& budget);

  /// Returns false if a line of `text` is not a plain integer. Any thread, at any time.
  bool prepare(std::string_view text, Batch& batch) const;
  /// One thread at a time.
  void add(const Batch& batch);

  /// Writes all the lines in order.
  void finish(const Destination& output, SortStats& stats);

  /// For when another kind of line turns up: gives the lines, in any order, for the general
  /// sort to start with, less any that are past the limit. This object must outlive the result.
  std::unique_ptr<common::Source> take_lines(SortStats& stats);
  /// The memory that it holds, and a way to end that once its lines have been taken.
  std::size_t held_bytes() const { return memory_.size(); }
  void release() { memory_ = common::Buffer(); }

 private:
  bool has_room_for(std::size_t bytes) const;
  /// Readers of the batches in memory, which from then on count as gone.
  std::vector<RunCursor> take_batches();
  /// Under a limit, merges the batches into one that has only the wanted keys, and lowers the bound
  /// to the last of them.
  void keep_top_n();
  void spill();

  IntegerLines lines_;
  Order order_;
  SortBudget budget_;
  std::size_t limit_bytes_;
  /// A key is wanted only if it is below this.
  std::atomic<std::uint64_t> bound_ = std::numeric_limits<std::uint64_t>::max();
  common::Buffer memory_;
  std::vector<std::size_t> batch_ends_;
  std::uint64_t count_ = 0;  ///< Of the keys in memory.
  SpilledRuns spilled_;
};

}  // namespace extsort::files
