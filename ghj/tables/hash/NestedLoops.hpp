#pragma once

#include "ghj/tables/hash/JoinPass.hpp"

namespace ghj::tables {

/// Whether both sides have rows, and all of them the same key: no hash can split such a partition.
bool has_one_key(JoinState& state, const SpilledPartition& partition, const KeyRule& rule);

/// Joins a partition with one key by block nested loops: for each block of the smaller side, which
/// is the outer relation, one scan of the other.
void join_by_nested_loops(JoinState& state, const SpilledPartition& partition);

}  // namespace ghj::tables
