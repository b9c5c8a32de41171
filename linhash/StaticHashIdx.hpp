#pragma once

#include <deque>
#include <iostream>
#include <string>

#include "linhash/Bucket.hpp"
#include "linhash/Events.hpp"
#include "linhash/Hash.hpp"
#include "linhash/IndexState.hpp"

namespace linhash {

/// Static hashing: a fixed number of buckets, whose chains grow. Its interface is that of
/// LinHashIdx.
class StaticHashIdx {
 public:
  explicit StaticHashIdx(const Config& constants = {}, Observer listener = {});
  StaticHashIdx(const Config& constants, Observer listener, const IndexState& start);

  void insert(const std::string& key);
  bool contains(const std::string& key) const { return buckets[bucketOf(key)].contains(key); }
  bool search(const std::string& key) const;
  bool remove(const std::string& key);
  void print(std::ostream& out = std::cout) const;

 private:
  std::size_t bucketOf(const std::string& key) const {
    return key_hash(key, config).mod(buckets.size());
  }

  Config config;
  Observer observer;
  std::deque<Bucket> buckets;
};

}  // namespace linhash
