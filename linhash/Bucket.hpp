#pragma once

#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "linhash/constants.hpp"

namespace linhash {

/// A page of keys, and the chain of overflow pages behind it. Only the last page has room.
/// Chains are walked with loops, never by recursion, so they may be of any length.
class Bucket {
 public:
  explicit Bucket(std::size_t max_bucket_size = MAX_BUCKET_SIZE) : capacity(max_bucket_size) {}
  Bucket(const Bucket&) = delete;
  Bucket& operator=(const Bucket&) = delete;
  ~Bucket() { dropOverflowPages(); }

  /// Adds `key` at the end of the chain. Returns true if it went to an overflow page.
  bool insert(std::string key);

  std::size_t pageSize() const { return capacity; }
  bool contains(const std::string& key) const;
  /// The keys in chain order.
  std::vector<std::string> allKeys() const;

  /// Empties the bucket, frees its overflow pages, and returns `allKeys()`.
  std::vector<std::string> takeKeys();

  /// Prints the chain, as in `| 1 13 || 17 |`.
  void print(std::ostream& out = std::cout) const;

 private:
  void dropOverflowPages();

  std::size_t capacity;
  std::vector<std::string> keys;
  std::unique_ptr<Bucket> overflowBucket;
  Bucket* lastPage = this;  ///< Kept up to date in the first page of a chain only.
};

}  // namespace linhash
