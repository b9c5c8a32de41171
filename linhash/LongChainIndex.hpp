#pragma once

// No part of the algorithm: a reader can skip this file.

#include <cstddef>
#include <string>
#include <unordered_set>
#include <vector>

namespace linhash {

/// A copy of the keys of a very long chain, which says whether a key is there without a walk. Each
/// insertion asks that, so a chain of n keys would otherwise take n^2 steps to fill.
class LongChainIndex {
 public:
  /// A chain with no more keys than this has no index.
  static constexpr std::size_t kLongestWalk = 256;

  explicit LongChainIndex(const std::vector<std::string>& keys) : copy(keys.begin(), keys.end()) {}

  bool contains(const std::string& key) const { return copy.contains(key); }
  void insert(const std::string& key) { copy.insert(key); }
  /// The key must be there.
  void remove(const std::string& key) { copy.erase(copy.find(key)); }

 private:
  std::unordered_multiset<std::string> copy;
};

}  // namespace linhash
