#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "common/system/Region.hpp"
#include "extsort/files/integers/IntegerLines.hpp"
#include "extsort/files/runs/SpilledRuns.hpp"

namespace extsort::files {

/// The external sort for input that has so far been nothing but IntegerLines. A line is then just
/// its key: eight bytes to sort, spill and merge, and no ties to break. Of an Order it
/// heeds `unique` and `limit`.
class IntegerSort {
 public:
  IntegerSort(const IntegerLines& lines, const Order& order, const common::Workspace& workspace,
              const MemoryPlan& plan);

  /// Takes what IntegerLines::parse gave. One thread at a time.
  void add(std::string_view keys);

  /// Writes all the lines in order.
  void finish(const Destination& output, SortStats& stats);

  /// For when another kind of line turns up: gives the lines back, in any order, for the general
  /// sort to start with, less any that are past the limit. This object must outlive the result.
  std::unique_ptr<common::Source> give_back(SortStats& stats);
  /// The memory that it holds.
  std::size_t held_bytes() const { return used_bytes_; }

 private:
  /// `add` under a limit: takes only the keys below the bound.
  void add_wanted(std::string_view keys);
  /// Keeps only the wanted keys of those in memory, and lowers the bound to the last of them.
  void trim();
  /// Sorts the keys in memory, as a slice for each thread.
  std::vector<std::string_view> sort_slices();
  void spill();
  void merge(std::vector<RunReader> runs, const MemoryPlan& plan, const Destination& to) const;

  IntegerLines lines_;
  bool unique_;
  std::uint64_t limit_;
  std::optional<std::uint64_t> bound_;
  MemoryPlan plan_;
  common::Region memory_;
  std::size_t used_bytes_ = 0;
  SpilledRuns spilled_;
};

}  // namespace extsort::files
