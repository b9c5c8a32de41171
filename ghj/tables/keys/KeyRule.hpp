#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "common/bytes/Bytes.hpp"
#include "common/keys/Random.hpp"

namespace ghj::tables {

/// Hashes and compares keys, eight bytes at a time. Padding must follow them.
class KeyRule {
 public:
  /// Each `level` of partitioning has a hash function of its own.
  KeyRule(bool ignore_case, std::uint64_t level)
      : ignore_case_(ignore_case), seed_(common::mix_bits(level + 1)) {}

  std::uint64_t hash(std::string_view key) const {
    std::uint64_t hash = mix(seed_ ^ key.size());
    for (std::size_t at = 0; at < key.size(); at += 8) hash = mix(hash ^ word_at(key, at));
    return mix(hash);
  }

  bool equal(std::string_view a, std::string_view b) const {
    if (a.size() != b.size()) return false;
    for (std::size_t at = 0; at < a.size(); at += 8) {
      if (word_at(a, at) != word_at(b, at)) return false;
    }
    return true;
  }

 private:
  /// The two halves of a 128-bit product, folded together.
  static std::uint64_t mix(std::uint64_t x) {
    const __uint128_t product = __uint128_t{x} * 0x9E3779B97F4A7C15;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  }

  /// Up to eight bytes from `at`, which is inside the key.
  std::uint64_t word_at(std::string_view key, std::size_t at) const {
    constexpr std::uint64_t kEachByte = 0x0101010101010101;
    const std::size_t size = std::min<std::size_t>(key.size() - at, 8);
    const std::uint64_t word = common::load<std::uint64_t>(key.data() + at) << (64 - 8 * size);
    if (!ignore_case_) return word;
    // These sums carry into the top bit of the bytes from 'A' on, and of those beyond 'Z'.
    const std::uint64_t low = word & (kEachByte * 0x7F);
    const std::uint64_t capitals =
        (low + kEachByte * (0x80 - 'A')) & ~(low + kEachByte * (0x7F - 'Z')) & ~word;
    return word | (capitals & (kEachByte * 0x80)) >> 2;
  }

  bool ignore_case_;
  std::uint64_t seed_;
};

}  // namespace ghj::tables
