#pragma once

#include <cstdint>
#include <string_view>

#include "common/keys/Hash.hpp"

namespace ghj::tables {

/// Hashes and compares keys, with or without the case of ASCII letters. Padding must follow them.
class KeyRule {
 public:
  /// Each `level` of partitioning has a hash function of its own.
  KeyRule(bool ignore_case, std::uint64_t level)
      : ignore_case_(ignore_case), seed_(common::mix_bits(level + 1)) {}

  std::uint64_t hash(std::string_view key) const {
    return ignore_case_ ? common::hash_padded(key, seed_, kLowerCase)
                        : common::hash_padded(key, seed_);
  }

  bool equal(std::string_view a, std::string_view b) const {
    return ignore_case_ ? common::equal_padded(a, b, kLowerCase) : common::equal_padded(a, b);
  }

 private:
  /// Lowers the ASCII capitals among eight bytes.
  static constexpr auto kLowerCase = [](std::uint64_t word) {
    constexpr std::uint64_t kEachByte = 0x0101010101010101;
    // These sums carry into the top bit of the bytes from 'A' on, and of those beyond 'Z'.
    const std::uint64_t low = word & (kEachByte * 0x7F);
    const std::uint64_t capitals =
        (low + kEachByte * (0x80 - 'A')) & ~(low + kEachByte * (0x7F - 'Z')) & ~word;
    return word | (capitals & (kEachByte * 0x80)) >> 2;
  };

  bool ignore_case_;
  std::uint64_t seed_;
};

}  // namespace ghj::tables
