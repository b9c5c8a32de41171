#pragma once

#include <functional>
#include <span>
#include <vector>

#include "ghj/tables/hash/Partitions.hpp"
#include "ghj/tables/hash/RowSource.hpp"

namespace ghj::tables {

/// What a pass may use.
struct JoinState {
  Result& result;
  std::span<JoinWorker> workers;
  std::span<char> memory;                    ///< As Partitions takes it.
  std::function<void(std::size_t)> on_read;  ///< Told the size of each chunk that is read.
};

/// One pass of a hybrid hash join. Reads both sources, joins the partitions that fit in memory,
/// and returns the others, which are in `files`.
///
/// 1. Load: rows of the side that looks smaller are partitioned, until one side ends. That is the
///    build side. If sizes are unknown, as for pipes, the two sides take turns.
/// 2. Build a hash table for each partition still in memory.
/// 3. Probe with the other side. Its rows for partitions on disk go to disk too.
/// 4. For an outer, semi or anti join, emit the matched or the unmatched rows of the build side.
///
/// Under `first_only`, the right rows are partitioned and looked up in their order, and a partition
/// on disk gives them back so. A key's first row is then the first that the join meets.
std::vector<SpilledPartition> run_join_pass(JoinState& state, const BySide<RowSource*>& sources,
                                            const KeyRule& rule, SpillFiles files);

}  // namespace ghj::tables
