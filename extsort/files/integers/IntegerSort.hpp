#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "common/system/Region.hpp"
#include "extsort/files/integers/IntegerLines.hpp"
#include "extsort/files/runs/SpilledRuns.hpp"

namespace extsort::files {

/// The external sort for input that has so far been nothing but IntegerLines. A line is then just
/// its key: eight bytes to sort, spill and merge, and no ties to break.
class IntegerSort {
 public:
  IntegerSort(const IntegerLines& lines, bool unique, const common::Workspace& workspace,
              const MemoryPlan& plan);

  /// Takes what IntegerLines::parse gave. One thread at a time.
  void add(std::string_view keys);

  /// Writes all the lines in order.
  void finish(const Destination& output, SortStats& stats);

  /// For when another kind of line turns up: gives the lines back, in any order, for the general
  /// sort to start with. This object must outlive the result.
  std::unique_ptr<common::Source> give_back(SortStats& stats);
  /// The memory that it holds.
  std::size_t held_bytes() const { return used_bytes_; }

 private:
  /// Sorts the keys in memory, as a slice for each thread.
  std::vector<std::string_view> sort_slices();
  void spill();
  void merge(std::vector<RunReader> runs, const MemoryPlan& plan, const Destination& to) const;

  IntegerLines lines_;
  bool unique_;
  MemoryPlan plan_;
  common::Region memory_;
  std::size_t used_bytes_ = 0;
  SpilledRuns spilled_;
};

}  // namespace extsort::files
