#pragma once

#include <array>
#include <cstdint>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "linhash/Bucket.hpp"
#include "linhash/Events.hpp"
#include "linhash/Hash.hpp"
#include "linhash/IndexState.hpp"

namespace linhash {

/// Extendible hashing (Fagin, Nievergelt, Pippenger and Strong, 1979). Its interface is that of
/// LinHashIdx.
///
/// The directory has a slot for each value of `globalDepth` bits of the hash. The keys of a bucket
/// share `localDepth` bits, and all the slots that agree on those point to it. A full bucket splits
/// on one more bit; if the directory does not have that bit yet, it doubles first.
class ExtendibleHashIdx {
 public:
  static constexpr unsigned kMaxDepth = 20;

  explicit ExtendibleHashIdx(const Config& constants = {}, Observer listener = {});
  ExtendibleHashIdx(const Config& constants, Observer listener, const IndexState& start);

  /// Throws common::InputError, and changes nothing, if that would exceed `kMaxDepth`.
  void insert(const std::string& key);
  bool contains(const std::string& key) const { return bucketAt(bitsOf(key)).contains(key); }
  bool search(const std::string& key) const;
  bool remove(const std::string& key);
  void print(std::ostream& out = std::cout) const;

 private:
  struct BucketWithDepth : Bucket {
    BucketWithDepth(std::size_t max_bucket_size, unsigned depth)
        : Bucket(max_bucket_size), localDepth(depth) {}

    unsigned localDepth;
  };

  /// The hash, with the bit that is read first as the lowest.
  std::uint64_t bitsOf(const std::string& key) const;
  BucketWithDepth& bucketAt(std::uint64_t bits) const {
    return *directory[bits % directory.size()];
  }
  /// The first slot that points to that bucket.
  std::size_t numberAt(std::uint64_t bits) const {
    return low_bits(bits, bucketAt(bits).localDepth);
  }
  /// The bucket that differs from bucket `number` only in the last bit that it reads.
  std::size_t buddyOf(std::size_t number) const {
    return number ^ (std::size_t{1} << (directory[number]->localDepth - 1));
  }

  /// Whether a new key would still cause a split, if its bucket were split to local depth `depth`.
  bool needsSplit(std::uint64_t bits, unsigned depth) const;
  void split(std::size_t number);
  bool canMerge(std::size_t number) const;
  void merge(std::size_t number);
  /// Makes `bucket` the one for all the slots that end in `number`.
  void pointSlotsTo(std::size_t number, const std::shared_ptr<BucketWithDepth>& bucket);
  void resizeDirectory(unsigned depth);

  Config config;
  Observer observer;
  std::vector<std::shared_ptr<BucketWithDepth>> directory;
  unsigned initialDepth;
  unsigned globalDepth;
  /// How many buckets have each local depth. With none at the global depth, the directory halves.
  std::array<std::size_t, kMaxDepth + 1> bucketsOfDepth{};
};

}  // namespace linhash
