#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "linhash/batching/Spool.hpp"
#include "linhash/malh/Inserter.hpp"

namespace linhash::malh {

/// Leaves the same bytes as Inserter, in a cache that is much smaller than the relation. There,
/// Inserter would read and write a page for nearly every tuple.
///
/// Which bucket a tuple goes to, and which bucket splits after it, follow from the counts alone. So
/// these *steps* are deferred. The buckets whose numbers end in the same d bits, for a relation of
/// depth d, are a *family*: no split will ever move a tuple out of it. So a *sweep* can take the
/// steps one family after another, each family's in their own order.
///
/// That gives every page the right tuples. But the course numbers overflow pages in the order in
/// which the steps call for them, so a sweep ends by moving its new ones to those places.
class SweepInserter {
 public:
  /// `relation` should be open with BatchBudget::sweep_pool. Unless the inserter `may_spill`, it
  /// sweeps often enough to need no temporary file.
  SweepInserter(Relation& relation, const common::StoreWorkspace& workspace, bool may_spill);

  /// As Inserter::insert, but the pages are up to date only after `sweep`.
  std::uint32_t insert(std::string_view tuple, std::uint32_t hash);
  /// Takes the steps that have been deferred. `insert` calls it whenever there are enough.
  void sweep();

  void on(const OverflowPageAdded& event);

 private:
  /// A step is a record whose bytes are this and then the tuple, if any.
  struct Step {
    std::uint32_t time;  ///< The number of steps before it in its sweep.
    std::uint32_t bucket;
    std::uint32_t mask;  ///< Info::mask_for the bucket, or kSplit if a split adds the bucket.
  };
  static constexpr std::uint32_t kSplit = ~std::uint32_t{0};

  void defer(std::uint32_t bucket, std::uint32_t mask, std::string_view tuple);
  void begin_sweep();
  void renumber_overflow_pages(std::uint32_t first);

  Relation& relation_;
  Info& info_;
  common::StoreWorkspace workspace_;
  batching::Spool steps_;
  bool may_spill_;
  unsigned family_bits_ = 0;  ///< The depth before the first of the steps.
  std::uint64_t max_step_bytes_ = 0;
  std::uint32_t time_ = 0;  ///< Of the step that is being taken.
  /// For each overflow page that the sweep has added: the time and then the page's place in this
  /// list, as one number; and the page that links to it.
  std::vector<std::uint64_t> allocation_order_;
  std::vector<common::PageAddress> previous_pages_;
};

}  // namespace linhash::malh
