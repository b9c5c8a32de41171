#pragma once

#include <cstdint>
#include <deque>
#include <iostream>
#include <string>

#include "linhash/Bucket.hpp"
#include "linhash/Events.hpp"
#include "linhash/Hash.hpp"
#include "linhash/IndexState.hpp"
#include "linhash/constants.hpp"

namespace linhash {

/// Linear hashing (Litwin, 1980), as in Ramakrishnan and Gehrke, section 11.3.
///
/// A round starts with R = N * 2^level buckets. Each insertion into an overflow page, or whatever
/// else the SplitRule says, splits one bucket: not the one that overflowed, but bucket `next`. So
/// the directory always has R + next buckets, and the round ends when it has doubled.
class LinHashIdx {
 public:
  explicit LinHashIdx(const Config& constants = {}, Observer listener = {});
  LinHashIdx(const Config& constants, Observer listener, const IndexState& start);

  /// Does nothing if the key is already there.
  void insert(const std::string& key);
  bool contains(const std::string& key) const;
  /// As `contains`, but it also reports to the observer.
  bool search(const std::string& key) const;
  /// Returns false, and does nothing, if the key is not there.
  bool remove(const std::string& key);
  void print(std::ostream& out = std::cout) const;

 private:
  /// R, the number of buckets at the start of this round.
  std::size_t roundSize() const { return config.initial_num_buckets << level; }
  std::size_t bucketOf(const std::string& key) const;
  void appendBucket();
  void split();
  void dropLastBucket();
  std::string labelOf(std::size_t bucket) const;

  Config config;
  Observer observer;
  std::deque<Bucket> directory;
  std::size_t next = 0;
  unsigned level = 0;
  std::size_t numKeys = 0;
  std::size_t numInsertions = 0;
};

}  // namespace linhash
