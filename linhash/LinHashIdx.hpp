#pragma once

#include <cstdint>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "linhash/Bucket.hpp"
#include "linhash/Events.hpp"
#include "linhash/constants.hpp"

namespace linhash {

/// The integer that `key` spells or, if `using_hash`, a hash of its bytes. A negative integer
/// wraps round, which keeps its remainder modulo any power of two.
/// Throws common::InputError for a key that should be an integer and is not.
std::uint64_t custom_hash(const std::string& key, bool using_hash = USING_HASH);

/// Linear hashing (Litwin, 1980), as in Ramakrishnan and Gehrke, section 11.3.
///
/// A round starts with R = N * 2^level buckets. Each insertion into an overflow page splits one
/// bucket: not the one that overflowed, but bucket `next`. So the directory always has R + next
/// buckets, and the round ends when it has doubled.
class LinHashIdx {
 public:
  explicit LinHashIdx(const Config& constants = {}, Observer listener = {});

  /// Does nothing if the key is already there.
  void insert(const std::string& key);
  bool contains(const std::string& key) const;
  void print(std::ostream& out = std::cout) const;

 private:
  /// R, the number of buckets at the start of this round.
  std::size_t roundSize() const { return config.initial_num_buckets << level; }
  std::size_t bucketOf(const std::string& key) const;
  void appendBucket();
  void split();

  Config config;
  Observer observer;
  std::vector<std::unique_ptr<Bucket>> directory;
  std::size_t next = 0;
  unsigned level = 0;
};

}  // namespace linhash
