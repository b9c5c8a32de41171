#pragma once

#include <cstddef>

#include "linhash/SplitRule.hpp"

namespace linhash {

inline constexpr std::size_t INITIAL_NUM_BUCKETS = 4;
inline constexpr std::size_t MAX_BUCKET_SIZE = 2;
inline constexpr bool USING_HASH = false;
/// How many bits of a hash are shown, unless the index needs more.
inline constexpr std::size_t BITSET_LEN = 8;

/// The constants above, and the variants of other textbooks. Each has an option.
struct Config {
  std::size_t initial_num_buckets = INITIAL_NUM_BUCKETS;  ///< N.
  std::size_t max_bucket_size = MAX_BUCKET_SIZE;          ///< Keys in a page.
  bool using_hash = USING_HASH;                           ///< Keys are any strings.
  unsigned hash_bits = 0;     ///< From 1 to 64: a hash is taken modulo 2 to this power.
  SplitRule split_rule = {};  ///< Linear hashing only.
  bool leading_bits = false;  ///< Extendible hashing only: read a hash from the left.
};

}  // namespace linhash
