#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "common/io/Workspace.hpp"

namespace extsort::files {

/// How the sort divides its budget. Under a small budget the threads' scratch space comes partly
/// out of the 16 MiB that the process may take beyond it.
struct MemoryPlan {
  MemoryPlan(const common::Workspace& workspace, std::size_t most_merged) : most_runs(most_merged) {
    const std::size_t budget = workspace.budget_bytes;
    threads = workspace.usable_threads();
    // Larger batches mean fewer runs to merge; smaller ones stay in the cache.
    const auto balanced = static_cast<std::size_t>(std::sqrt(static_cast<double>(budget)) * 128);
    batch_bytes =
        std::clamp<std::size_t>(std::min(balanced, budget / 32 / threads), 8 << 10, 16 << 20);
    data_bytes = budget - std::min(budget / 4, kScratchBatches * threads * batch_bytes);
    min_read_bytes = std::clamp<std::size_t>(budget / 64, 4 << 10, 64 << 10);
  }

  /// A thread's scratch space: text, records, entries and counted repeats to load; records, entries
  /// and output to merge.
  static constexpr std::size_t kScratchBatches = 8;

  /// No more are merged at once, whatever the budget allows.
  std::size_t most_runs;
  std::size_t threads;
  /// The cost (see RecordBatch) of what a thread sorts at a time.
  std::size_t batch_bytes;
  /// For the records of a run, and later for the buffers of a merge.
  std::size_t data_bytes;
  /// The smallest buffer of a run in a merge. It limits how many are merged at once.
  std::size_t min_read_bytes;
};

}  // namespace extsort::files
