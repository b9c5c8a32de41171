#pragma once

#include <algorithm>
#include <cstddef>

#include "common/io/Workspace.hpp"
#include "ghj/tables/result/RowSorter.hpp"

namespace ghj::tables {

/// How a join divides the memory budget of a workspace.
///
///     joining                    | partitions and hash tables 7/8           | workers 1/8 |
///     joining, to be sorted      | run buffers 1/4 | the line above, in the remaining 3/4 |
///     merging the sorted runs    | run buffers 1/4 | a block of each run 1/2 |            |
struct JoinBudget {
  const common::Workspace& workspace;

  /// The rest is for the workers, and for a row that is longer than a chunk.
  std::size_t partition_bytes() const { return workspace.budget_bytes / 8 * 7; }

  /// A worker's input, rows, hashes and output take up to 12 chunks, so all workers take an eighth.
  /// A smaller chunk would cost too many calls, and a larger one would not stay in the CPU's cache.
  std::size_t chunk_bytes() const {
    return std::clamp<std::size_t>(workspace.budget_bytes / 8 / 12 / workspace.usable_threads(),
                                   8 << 10, 256 << 10);
  }

  /// Of `partition_bytes`, what the output buffers of one side may take. They hold memory even for
  /// a partition that has spilled.
  static std::size_t output_buffer_bytes(std::size_t partition_bytes) {
    return partition_bytes / 32;
  }

  /// The run buffers are small, because they fill while the join runs. The merge runs after it.
  RowSorter::Memory sorter() const {
    return {.buffer_bytes = workspace.budget_bytes / 4, .merge_bytes = workspace.budget_bytes / 2};
  }

  /// The workspace of a join whose result goes to a sorter.
  common::Workspace beside_sorter() const {
    common::Workspace rest = workspace;
    rest.budget_bytes -= sorter().buffer_bytes;
    return rest;
  }
};

}  // namespace ghj::tables
