#pragma once

#include <cstdint>
#include <vector>

#include "ghj/paged/Layout.hpp"
#include "ghj/paged/TupleWriter.hpp"

namespace ghj::paged {

/// Tuples of R by h2, in frames of the buffer.
///
/// A bucket is one cache line: eight keys, which are compared at once, and their eight values.
/// A full bucket overflows into the next. The heap has only each bucket's size.
class HashTable {
 public:
  explicit HashTable(Frames frames);

  /// The most tuples that it takes.
  std::size_t capacity() const { return max_buckets_ * (kBucketTuples - 1); }

  /// Empties the table, and sizes it for `tuples`, so that it stays in the nearest cache it can.
  void reset(std::size_t tuples);

  /// Throws common::InputError for a key that is there already.
  void insert(Tuples batch);

  /// Adds to `result` each match of a tuple of `batch`.
  void probe(Tuples batch, TupleWriter& result) const;

 private:
  static constexpr std::size_t kBucketTuples = 8;
  static constexpr std::size_t kBucketBytes = kBucketTuples * sizeof(Tuple);
  struct Buckets;

  char* data_;
  std::size_t max_buckets_;
  std::vector<std::uint8_t> sizes_;  ///< One for each bucket in use.
};

}  // namespace ghj::paged
