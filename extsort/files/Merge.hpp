#pragma once

#include <vector>

#include "extsort/files/Destination.hpp"
#include "extsort/files/MemoryPlan.hpp"
#include "extsort/files/RunReader.hpp"

namespace extsort::files {

/// Merges runs, all in memory or all on disk. Of equal records, the earlier run's come first.
/// For a unique Order, no run may repeat a key.
///
/// A k-way merge by batches, so that the threads can share it. A heap picks the run whose current
/// segment ends lowest, and takes that whole segment, until a batch is full. The last key taken is
/// a bound: once each run has also given its records below it, no record outside the batch comes
/// before one inside. One thread cuts the next batch while others order and write theirs.
void merge_runs(std::vector<RunReader> runs, const Order& order, const MemoryPlan& plan,
                const Destination& destination);

}  // namespace extsort::files
