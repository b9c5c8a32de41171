#pragma once

#include <array>
#include <cstdint>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "linhash/Chain.hpp"
#include "linhash/Events.hpp"
#include "linhash/Hash.hpp"

namespace linhash {

/// Extendible hashing (Fagin, Nievergelt, Pippenger and Strong, 1979). It is used as LinHashIdx is.
///
/// The directory has a slot for each value of `globalDepth` bits of the hash. The keys of a bucket
/// share `depth` bits, and all the slots that agree on those point to it. A full bucket splits on
/// one more bit; if the directory does not have that bit yet, it doubles first.
class ExtendibleHashIdx {
 public:
  static constexpr unsigned kMaxDepth = 20;

  explicit ExtendibleHashIdx(const Config& constants = {}, Observer listener = {});

  /// Throws common::InputError, and changes nothing, if that would pass `kMaxDepth`.
  void insert(const std::string& key);
  bool contains(const std::string& key) const { return bucketAt(bitsOf(key)).chain.contains(key); }
  bool search(const std::string& key) const;
  bool remove(const std::string& key);
  void print(std::ostream& out = std::cout) const;

 private:
  struct LocalBucket {
    Chain chain;
    unsigned depth;

    LocalBucket(std::size_t size, unsigned local_depth) : chain(size), depth(local_depth) {}
  };

  /// The hash, with the bit that is read first as the lowest.
  std::uint64_t bitsOf(const std::string& key) const;
  LocalBucket& bucketAt(std::uint64_t bits) const { return *directory[bits % directory.size()]; }
  /// The first slot that points to that bucket.
  std::size_t numberAt(std::uint64_t bits) const { return low_bits(bits, bucketAt(bits).depth); }
  /// The bucket that differs from bucket `number` only in the last bit that it reads.
  std::size_t buddyOf(std::size_t number) const {
    return number ^ (std::size_t{1} << (directory[number]->depth - 1));
  }

  /// Whether a new key's bucket, if it were split as far as `depth`, would have to split again.
  bool isCrowdedAt(std::uint64_t bits, unsigned depth) const;
  void split(std::size_t number);
  bool canMerge(std::size_t number) const;
  void merge(std::size_t number);
  /// Makes `bucket` the one for all the slots that end in `number`.
  void point(std::size_t number, const std::shared_ptr<LocalBucket>& bucket);
  void resizeDirectory(unsigned depth);

  Config config;
  Observer observer;
  std::vector<std::shared_ptr<LocalBucket>> directory;
  unsigned initialDepth;
  unsigned globalDepth;
  std::array<std::size_t, kMaxDepth + 1> bucketsOfDepth{};  ///< Tells when the directory can halve.
};

}  // namespace linhash
