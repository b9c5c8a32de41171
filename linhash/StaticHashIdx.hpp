#pragma once

#include <deque>
#include <iostream>
#include <string>

#include "linhash/Chain.hpp"
#include "linhash/Events.hpp"
#include "linhash/Hash.hpp"

namespace linhash {

/// Static hashing: N buckets for ever, and chains that grow. It is used as LinHashIdx is.
class StaticHashIdx {
 public:
  explicit StaticHashIdx(const Config& constants = {}, Observer listener = {});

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
  std::deque<Chain> buckets;
};

}  // namespace linhash
