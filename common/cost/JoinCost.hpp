#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/cost/Arithmetic.hpp"
#include "common/cost/IoCount.hpp"

// The cost of joining tables R and S (Ramakrishnan and Gehrke, section 14.4). It leaves out writing
// the result, and assumes that hashing is even and that no key's rows outgrow the buffer.

namespace common {

/// The limits of pages, frames and a look-up's I/Os, and of tuples. Their product fits in 64 bits.
inline constexpr std::uint64_t kMaxJoinPages = 1'000'000'000;
inline constexpr std::uint64_t kMaxJoinTuples = 10 * kMaxJoinPages;

struct JoinOperand {
  std::uint64_t pages = 0;
  std::uint64_t tuples = 0;  ///< For tuple and index nested loops with this as the outer table.
  double probe_ios = 0;      ///< Of a look-up in this table's index. Six decimals count.
  bool is_sorted = false;
};

struct JoinModel {
  JoinOperand r;
  JoinOperand s;
  std::uint64_t frames = 0;       ///< B, at least `min_frames()`.
  std::uint64_t block_pages = 1;  ///< What merging and partitioning read or write at once.

  std::uint64_t min_frames() const { return 3 * block_pages; }
  /// The runs of a merge, or the partitions of a pass: a block each, beside one more block.
  std::uint64_t fan_out() const { return frames / block_pages - 1; }
};

/// The R or S that ends a name is the outer table.
enum class JoinMethod {
  kBlockLoopR,
  kBlockLoopS,
  kSortMerge,        ///< Sorts both tables completely.
  kMergeInJoin,      ///< Sorts them only until the join can merge all their runs at once.
  kHash,             ///< Partitions, at least once, until the smaller side fits in B - 2 frames.
  kWholePageHash,    ///< The same, with each partition rounded up to whole pages.
  kHybridHash,       ///< One of the partitions stays in memory.
  kExternalHashing,  ///< No join: groups the tuples of R alone, as Berkeley CS186 counts it.
  kTupleLoopR,
  kTupleLoopS,
  kIndexLoopR,
  kIndexLoopS,
};

struct JoinPhase {
  std::string name;  ///< "sorting R, 2 passes"
  IoCount io;
};

struct JoinCost {
  std::string method;   ///< "block nested loop, R outside"
  std::string formula;  ///< Of `ios()`: "1000 + ceil(1000 / 100) * 500"
  /// None if the method cannot run in these frames, and `formula` then says why.
  std::vector<JoinPhase> phases;
  /// Whether no sort or hashing takes over two passes, and a block nested loop has one block.
  bool is_two_pass = true;
  /// For sort-merge: the reads of the last phase if all keys are equal.
  std::optional<std::uint64_t> worst_merge_reads;

  bool can_run() const { return !phases.empty(); }
  std::uint64_t ios() const { return total_io(phases).ios(); }
};

JoinCost join_cost(const JoinModel& join, JoinMethod method);

/// The least B for which the cost `is_two_pass`; `join.frames` is ignored.
std::uint64_t fewest_frames(JoinModel join, JoinMethod method);

/// The sorting passes over R and over S of kMergeInJoin: the cheapest pair that leaves at most
/// `fan_out()` runs.
std::pair<std::size_t, std::size_t> passes_before_join(const JoinModel& join);

/// The page reads of a block nested loop join, whose blocks have `frames` - 2 pages.
constexpr std::uint64_t nested_loop_reads(std::uint64_t outer, std::uint64_t inner,
                                          std::uint64_t frames) {
  return outer + divide_up(outer, frames - 2) * inner;
}

}  // namespace common
