#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "common/io/Workspace.hpp"

namespace extsort::files {

/// All the shares into which the sort divides its budget. Under a small budget the threads' scratch
/// space comes partly out of the 16 MiB that the process may take beyond it.
struct SortBudget {
  SortBudget(const common::Workspace& workspace, std::size_t most_merged) : most_runs(most_merged) {
    const std::size_t budget = workspace.budget_bytes;
    threads = workspace.usable_threads();
    // Larger batches mean fewer runs to merge; smaller ones stay in the cache.
    const auto balanced = static_cast<std::size_t>(std::sqrt(static_cast<double>(budget)) * 128);
    batch_bytes =
        std::clamp<std::size_t>(std::min(balanced, budget / 32 / threads), 8 << 10, 16 << 20);
    data_bytes = budget - std::min(budget / 4, kScratchBatches * threads * batch_bytes);
    min_read_bytes = std::clamp<std::size_t>(budget / 64, 4 << 10, 64 << 10);
  }

  /// A thread's scratch space: text, records, entries and counted duplicates to load; records,
  /// entries and output to merge.
  static constexpr std::size_t kScratchBatches = 8;
  /// What of that space a merge does not need.
  std::size_t load_only_bytes() const { return 2 * threads * batch_bytes; }
  /// What a merge's batch may take beyond `batch_bytes`, for a record from each run.
  std::size_t batch_overshoot_bytes() const { return batch_bytes / 4; }

  /// The text that a thread reads at a time: nearly enough for a batch, to judge by its last chunk.
  std::size_t first_chunk_bytes() const { return batch_bytes / 2; }
  std::size_t next_chunk_bytes(std::size_t last_bytes, std::size_t last_cost) const {
    return std::clamp(batch_bytes / 16 * 15 * last_bytes / last_cost, batch_bytes / 32,
                      batch_bytes);
  }

  /// What a run may take while `bytes` are held for something else. A quarter stays in any case, or
  /// one long record would make every later run tiny.
  std::size_t data_bytes_beside(std::size_t bytes) const {
    return data_bytes - std::min(bytes, data_bytes / 4 * 3);
  }
  /// If keeping the top N frees less of `limit_bytes`, it would soon be repeated: spill instead.
  static std::size_t least_gain_bytes(std::size_t limit_bytes) { return limit_bytes / 16; }
  /// Up to this size, a record does not count against a run's buffer.
  std::size_t short_record_bytes() const { return min_read_bytes / 8; }

  // The sort of integers.

  /// Under a limit, keeping the top N needs as much again.
  std::size_t integer_bytes(bool has_limit) const {
    return has_limit ? data_bytes / 2 : data_bytes;
  }
  /// What may stay in memory while the general sort takes over.
  std::size_t handed_over_bytes() const { return data_bytes / 4; }
  /// The keys that a merge sorts at a time. Each is a number, scratch and then text.
  std::size_t range_keys() const { return batch_bytes / 24; }
  /// A merge decodes a block of each run beyond that, which has to stay small beside its buffer.
  std::size_t block_keys() const { return std::min(min_read_bytes / 512, kMostBlockKeys); }
  static constexpr std::size_t kMostBlockKeys = 64;
  /// A block of each batch in memory has to fit in a merge's scratch space.
  std::size_t most_integer_batches() const { return batch_bytes / 16 / block_keys(); }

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
