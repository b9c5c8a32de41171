#pragma once

#include <cstdint>
#include <vector>

#include "extsort/files/integers/IntegerLines.hpp"
#include "extsort/files/integers/KeyBlock.hpp"
#include "extsort/files/runs/Destination.hpp"
#include "extsort/files/runs/RunCursor.hpp"
#include "extsort/files/runs/SortBudget.hpp"

namespace extsort::files {

/// What a KeyBlock takes in a merge: encoded, decoded and printed.
inline std::size_t block_cost_bytes(const SortBudget& budget) {
  return KeyBlock::kHeaderBytes +
         budget.block_keys() * (2 * sizeof(std::uint64_t) + IntegerLines::kMaxLineBytes);
}

struct MergedKeys {
  std::uint64_t count = 0;
  std::uint64_t last = 0;
};

/// Merges runs of KeyBlocks into lines or into another such run, as `destination` wants. Of
/// `order` it heeds `unique` and `limit`.
///
/// One thread at a time cuts the next range of keys, looking only at the blocks' first and last
/// keys. The others decode the blocks that reach into their ranges, and sort what lies in them.
MergedKeys merge_integers(std::vector<RunCursor> runs, const IntegerLines& lines,
                          const Order& order, const SortBudget& budget,
                          const Destination& destination);

}  // namespace extsort::files
