#pragma once

#include "linhash/index/schemes/Scheme.hpp"

namespace linhash::index {

/// Litwin's linear hashing, driven by the load factor. With N initial buckets, a round starts with
/// R = N * 2^level of them and splits each in turn: bucket `next` gives the hashes that are
/// `next` + R modulo 2R to a new last bucket. A merge undoes the latest split. The level and `next`
/// both follow from the number of buckets, so only that is stored.
class LinearScheme final : public Scheme {
 public:
  using Scheme::Scheme;

  std::uint64_t position_of(std::uint64_t hash) const override;
  void balance() override;
  Properties properties() const override;
  void check() override;

 private:
  /// R
  std::uint64_t round_buckets() const;
  bool wants_split() const;
  bool wants_merge() const;
  void split();
  void merge();
  /// For an empty index, which without a minimum load may have kept any number of buckets.
  void merge_all();
};

}  // namespace linhash::index
