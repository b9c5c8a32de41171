#pragma once

#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "linhash/LongChainIndex.hpp"
#include "linhash/constants.hpp"

namespace linhash {

/// A page of keys, and the chain of overflow pages behind it. Only the last page has room.
/// Chains are walked with loops, never by recursion, so they may be of any length.
class Bucket {
 public:
  explicit Bucket(std::size_t max_bucket_size = MAX_BUCKET_SIZE) : capacity(max_bucket_size) {}
  Bucket(const Bucket&) = delete;
  Bucket& operator=(const Bucket&) = delete;
  ~Bucket() { dropPagesAfter(this); }

  /// Adds `key` at the end of the chain. Returns true if it went to an overflow page.
  bool insert(std::string key);
  bool contains(const std::string& key) const;
  /// Takes `key` out, and moves the later keys up. Returns false if it was not there.
  bool remove(const std::string& key);

  std::size_t pageSize() const { return capacity; }
  /// The number of keys in the whole chain.
  std::size_t size() const { return numKeys; }
  /// The bucket must not be empty.
  const std::string& firstKey() const { return keys.front(); }
  /// The keys in chain order.
  std::vector<std::string> allKeys() const;
  /// Empties the bucket, frees its overflow pages, and returns `allKeys()`.
  std::vector<std::string> takeKeys();

  /// Prints the chain, as in `| 1 13 || 17 |`.
  void print(std::ostream& out = std::cout) const { printNames(out, {.using_hash = true}); }
  /// The same, with each key as `key_name` gives it.
  void printNames(std::ostream& out, const Config& config) const;

 private:
  /// After a removal: refills each page from the next, and frees an overflow page that is empty.
  void closeGap();
  void dropPagesAfter(Bucket* page);

  std::size_t capacity;
  std::vector<std::string> keys;
  std::unique_ptr<Bucket> overflowBucket;

  // These describe the whole chain, and only its first page uses them.
  Bucket* lastPage = this;
  std::size_t numKeys = 0;
  std::unique_ptr<LongChainIndex> longChainIndex;  ///< Null at ordinary sizes.
};

/// Throws common::UsageError unless an index has a bucket, and a page has room for a key.
void check_bucket_sizes(const Config& config);

}  // namespace linhash
