#include "ghj/tables/hash/NestedLoops.hpp"

#include <atomic>

namespace ghj::tables {
namespace {

/// Calls `visit` with a worker and a row, for each row, from all the threads.
template <typename Visit>
void scan(JoinState& state, SpilledRows source, Visit visit) {
  common::run_workers(
      state.workers,
      [&](JoinWorker& worker, common::Turn& turn) { return source.take_chunk(worker, turn); },
      [&](JoinWorker& worker, common::Turn& turn) {
        source.use_chunk(worker, turn, [&](std::string_view rows) {
          for_each_row(rows, [&](const Row& row) { visit(worker, row); });
        });
      });
}

}  // namespace

bool has_one_key(JoinState& state, const SpilledPartition& partition, const KeyRule& rule) {
  common::Chunk first;
  if (!partition.one_hash || partition.rows[kRight].size() == 0 ||
      !SpilledRows(partition.rows[kLeft]).read(first, {.bytes = 0})) {
    return false;
  }
  const std::string_view key = Row(first.text.data()).key();
  std::atomic<bool> all_equal = true;
  for (const SpilledRows& side : partition.rows) {
    scan(state, side, [&](JoinWorker& /*worker*/, const Row& row) {
      if (!rule.equal(row.key(), key)) all_equal = false;
    });
  }
  return all_equal;
}

void join_by_nested_loops(JoinState& state, const SpilledPartition& partition) {
  const JoinKind& kind = state.result.kind();
  if (kind.matched[kLeft]) {
    scan(state, partition.rows[kLeft],
         [](JoinWorker& worker, const Row& row) { worker.out.add_single(kLeft, row); });
  }
  if (!kind.pairs) return;
  if (kind.first_only) {
    common::Chunk first;
    SpilledRows(partition.rows[kRight]).read(first, {.bytes = 0});
    const Row partner(first.text.data());
    return scan(state, partition.rows[kLeft], [&](JoinWorker& worker, const Row& row) {
      worker.out.add_pair(kLeft, row, partner);
    });
  }

  const Side outer = partition.rows[kLeft].size() < partition.rows[kRight].size() ? kLeft : kRight;
  SpilledRows source = partition.rows[outer];
  const std::size_t block_bytes = state.memory.size() - Partitions::kExtraBytes;
  common::Chunk chunk;
  for (bool more = true; more;) {
    // A block is what fits in memory, and the chunk that no longer did.
    std::size_t used = 0;
    while ((more = source.read(chunk, {state.workers[0].chunk_bytes})) &&
           used + chunk.text.size() <= block_bytes) {
      used += chunk.text.view().copy(state.memory.data() + used, chunk.text.size());
    }
    if (used == 0 && !more) break;
    scan(state, partition.rows[other(outer)], [&](JoinWorker& worker, const Row& inner) {
      for (const std::string_view rows :
           {std::string_view(state.memory.data(), used), chunk.text.view()}) {
        for_each_row(rows, [&](const Row& row) { worker.out.add_pair(outer, row, inner); });
      }
    });
  }
}

}  // namespace ghj::tables
