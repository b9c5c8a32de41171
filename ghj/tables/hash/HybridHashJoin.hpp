#pragma once

#include <cstdint>

#include "common/io/SpillFile.hpp"
#include "ghj/tables/hash/RowSource.hpp"

namespace ghj::tables {

struct JoinStats {
  std::uint64_t partitions = 0;  ///< Written to disk, at all depths.
  std::uint64_t depth = 0;       ///< How many times a row was partitioned to disk, at most.
  std::uint64_t nested_loop_keys = 0;
  std::uint64_t spilled_bytes = 0;
};

/// Hybrid Grace hash join (DeWitt and others, 1984) of two sources into `result`, within the
/// workspace's budget. A pass (see JoinPass.hpp) joins what fits in memory. Each partition that
/// does not gets a pass of its own, with a new hash function and its own build side, until it
/// fits or has only one key left.
JoinStats hybrid_hash_join(const BySide<RowSource*>& sources, bool ignore_case,
                           const common::Workspace& workspace, Result& result);

}  // namespace ghj::tables
