#pragma once

#include <cstddef>

namespace linhash {

inline constexpr std::size_t INITIAL_NUM_BUCKETS = 4;
inline constexpr std::size_t MAX_BUCKET_SIZE = 2;
inline constexpr bool USING_HASH = false;
/// How many of a hash's low bits a drawing shows, unless the index needs more.
inline constexpr std::size_t BITSET_LEN = 8;

/// The constants of one run. Each has an option.
struct Config {
  std::size_t initial_num_buckets = INITIAL_NUM_BUCKETS;  ///< N, a power of two.
  std::size_t max_bucket_size = MAX_BUCKET_SIZE;          ///< Keys in a page.
  bool using_hash = USING_HASH;                           ///< Keys are any strings.
};

}  // namespace linhash
