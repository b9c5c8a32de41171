#pragma once

#include <cstddef>

namespace linhash {

/// When linear hashing splits. Textbooks differ.
struct SplitRule {
  enum class Kind {
    kOverflow,  ///< After each key that lands beyond the first page.
    kNewPage,   ///< When an overflow page is made.
    kLoad,      ///< While keys / (buckets * page size) > `max_load`.
    kEvery,     ///< After every `period`-th new key.
  };
  Kind kind = Kind::kOverflow;
  double max_load = 1;     ///< Above 0.
  std::size_t period = 1;  ///< Above 0.

  /// The index just after it has taken a new key.
  struct Counts {
    std::size_t page_size;
    std::size_t buckets;
    std::size_t keys;
    std::size_t keys_in_chain;  ///< In the new key's bucket.
    std::size_t insertions;     ///< Of new keys, whether or not they are still there.
  };
  /// How many buckets split now.
  std::size_t splitsAfter(const Counts& counts) const;
};

}  // namespace linhash
