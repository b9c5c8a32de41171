#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "common/storage/StoreWorkspace.hpp"

namespace linhash::batching {

/// How batched work divides the cache. The input's spool takes a quarter, the buffer pools another,
/// and the remaining half is for the work itself: sorting the spool, or holding the answers to it.
///
/// The shares decide where a spool is cut into chunks, and with that the order of the entries in
/// an index's pages.
class BatchBudget {
 public:
  explicit BatchBudget(const common::StoreWorkspace& workspace)
      : workspace_(workspace), cache_bytes_(workspace.budget_bytes) {}

  /// A chunk of a Spool. Offsets into it must fit in 32 bits.
  std::size_t spool_bytes() const {
    return std::clamp<std::size_t>(cache_bytes_ / 4, 16 << 10, 1 << 30);
  }

  /// For all of an index's pools together. A sweep does not come back to a page, so they only have
  /// to make syncs of the journal rare.
  common::StoreWorkspace index_pools() const {
    return workspace_.with_cache(std::min<std::size_t>(cache_bytes_ / 4, 16 << 20));
  }
  /// For a copy of the keys that are looked up, and their answers.
  std::size_t lookup_bytes() const { return cache_bytes_ / 2; }
  /// The part of `answer_bytes` in which answers are put in order. Little of it is needed, since it
  /// holds one partition's answers for each thread.
  static std::size_t lookup_scratch_bytes(std::size_t answer_bytes) { return answer_bytes / 16; }
  /// For the batches and the temporary index of a removal's hot keys, which are in use while the
  /// removal's own batch is.
  common::StoreWorkspace hot_keys() const { return workspace_.with_cache(cache_bytes_ / 4); }

  /// For a relation that takes its tuples one by one. Nothing is sorted, so it gets all that the
  /// input leaves.
  common::StoreWorkspace relation_pool(std::size_t input_bytes) const {
    return workspace_.with_cache(cache_bytes_ - std::min(input_bytes, cache_bytes_));
  }
  /// For a relation that a SweepInserter fills.
  common::StoreWorkspace sweep_pool() const { return workspace_.with_cache(cache_bytes_ / 4); }
  /// For spooling and sorting that inserter's steps.
  common::StoreWorkspace sweep_steps() const { return workspace_.with_cache(cache_bytes_ / 2); }
  /// The most steps in one sweep. What they add to an average family of buckets must fit in a
  /// quarter of the pool. And the lists of new pages, up to a 25th of the steps, must stay small.
  std::uint64_t max_step_bytes(std::uint64_t families) const {
    const std::uint64_t cache_bytes = std::max(cache_bytes_, common::kMinBudgetBytes);
    return std::min(cache_bytes / 16 * families,
                    std::clamp<std::uint64_t>(3 * cache_bytes, 64 << 20, 1 << 30));
  }

 private:
  const common::StoreWorkspace& workspace_;
  std::size_t cache_bytes_;
};

}  // namespace linhash::batching
