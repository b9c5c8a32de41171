#pragma once

#include "linhash/index/schemes/Scheme.hpp"

namespace linhash::index {

/// Fagin's extendible hashing on the low bits of the hash. A bucket of local depth d stands at
/// every position that ends in its d bits, and splits when it overflows.
///
/// The textbook doubles the directory until the keys separate, which for skewed keys is too late or
/// never. Here a bucket splits only if its full page would separate within a depth that the amount
/// of data justifies; otherwise it takes an overflow page, and is asked again at the next one.
class ExtendibleScheme final : public Scheme {
 public:
  using Scheme::Scheme;

  std::uint64_t positions() const override { return stride({.splits = header().doublings}); }
  std::uint64_t position_of(std::uint64_t hash) const override { return hash & (positions() - 1); }
  std::uint64_t home_of(std::uint64_t position, Slot slot) const override {
    return position & (stride(slot) - 1);
  }
  void set_head(std::uint64_t position, PageId head) override;

  bool split_on_overflow(std::uint64_t hash) override;
  void merge_around(std::uint64_t position) override;
  std::uint32_t locality_of(std::uint64_t hash) const override;

  Properties properties() const override;
  void check() override;

 private:
  /// The distance between the positions of a bucket: 2 to its local depth.
  std::uint64_t stride(Slot slot) const;
  /// Sets every position of the bucket that `slot` describes and `position` is one of.
  void assign(std::uint64_t position, Slot slot);
  bool can_separate(std::uint64_t hash, Slot slot) const;
  bool fit_in_one(PageId head, PageId other_head) const;
  void double_directory();
  void halve_directory();
};

}  // namespace linhash::index
