#pragma once

#include <cstdint>
#include <string_view>

#include "common/bytes/Bytes.hpp"

namespace common {

/// The finaliser of SplitMix64: a bijection in which every input bit affects every output bit.
constexpr std::uint64_t mix_bits(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// For hash tables in memory. Padding must follow the keys (see Buffer), so that one of up to 16
// bytes needs no loop. Each eight bytes go through `normalize`, which must keep zero bytes zero.

inline constexpr auto kSameWord = [](std::uint64_t word) { return word; };

/// Mixes as wyhash does, by the halves of 128-bit products. `seed` must look random: take it from
/// mix_bits.
template <typename Normalize = decltype(kSameWord)>
[[gnu::always_inline]] inline std::uint64_t hash_padded(std::string_view key, std::uint64_t seed,
                                                        Normalize normalize = {}) {
  constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15;
  const auto fold = [](std::uint64_t a, std::uint64_t b) {
    const __uint128_t product = __uint128_t{a} * b;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  };
  std::uint64_t hash = (seed ^ kOdd) + key.size();
  const auto add = [&](std::uint64_t first, std::uint64_t second) {
    hash = fold(normalize(first) ^ seed, normalize(second) ^ hash);
  };
  for (; key.size() > 16; key.remove_prefix(16)) {
    add(load<std::uint64_t>(key.data()), load<std::uint64_t>(key.data() + 8));
  }
  add(masked_word(key.data(), key.size(), 0), masked_word(key.data(), key.size(), 8));
  return fold(hash, kOdd);
}

template <typename Normalize = decltype(kSameWord)>
[[gnu::always_inline]] inline bool equal_padded(std::string_view a, std::string_view b,
                                                Normalize normalize = {}) {
  if (a.size() != b.size()) return false;
  const auto difference = [&](std::size_t size, std::size_t at) {
    return normalize(masked_word(a.data(), size, at)) ^ normalize(masked_word(b.data(), size, at));
  };
  for (; a.size() > 16; a.remove_prefix(16), b.remove_prefix(16)) {
    if ((difference(16, 0) | difference(16, 8)) != 0) return false;
  }
  return (difference(a.size(), 0) | difference(a.size(), 8)) == 0;
}

}  // namespace common
