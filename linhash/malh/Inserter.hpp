#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "common/system/Region.hpp"
#include "linhash/malh/Events.hpp"
#include "linhash/malh/Relation.hpp"

namespace linhash::malh {

/// Stores tuples and splits buckets exactly as the course does, so that the files are the same:
///
///  - A tuple goes to the first page of its bucket's chain in which it fits.
///  - After every c-th tuple of the relation's life, the bucket at the split pointer is emptied,
///    keeping its pages, and its tuples are stored again in their order by one more bit.
class Inserter {
 public:
  explicit Inserter(Relation& relation, InsertObserver observer = {})
      : relation_(relation), info_(relation.info()), observer_(std::move(observer)) {}

  /// `tuple` must satisfy Info::check_tuple. Returns the bucket that it went to.
  std::uint32_t insert(std::string_view tuple, std::uint32_t hash);

  /// The two kinds of step that `insert` takes. They change pages, and neither read nor change the
  /// relation's counts. `mask` is what Info::mask_for says of the bucket when the step is due.
  void store(std::string_view tuple, std::uint32_t bucket, std::uint32_t mask);
  /// Adds the bucket `image`, and splits the one whose number lacks its highest bit.
  void split_into(std::uint32_t image);

  /// Starts to load what inserting tuples with these hashes will touch. Their cache misses then
  /// overlap, which keeps the cost of a tuple nearly the same as the relation outgrows the caches.
  void prefetch(std::span<const std::uint32_t> hashes) const;
  static constexpr std::size_t kPrefetchGroup = 32;

 private:
  /// Searching a long chain from its start for every tuple would take quadratic time. But pages
  /// only fill up until their bucket splits, so the search for a tuple of the same size can go on
  /// from where the last one ended.
  struct InsertHint {
    std::uint64_t key = 0;  ///< The bucket, its depth and the size.
    std::uint32_t page = 0;
  };

  Relation& relation_;
  Info& info_;
  InsertObserver observer_;
  common::Region hints_;  ///< A cache of InsertHints, made at the first need.
  std::string moving_;
};

}  // namespace linhash::malh
