#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "linhash/malh/Tuple.hpp"

namespace linhash::malh {

inline constexpr unsigned kHashBits = 32;

/// Says, for each bit of a tuple's hash, which bit of which value's hash it is.
struct ChoiceVector {
  struct Entry {
    std::uint8_t attribute;
    std::uint8_t bit;

    bool operator==(const Entry&) const = default;
  };
  /// A word for each attribute.
  using Words = std::array<std::uint32_t, kMaxAttributes>;

  /// Reads "ATTRIBUTE,BIT:ATTRIBUTE,BIT...", and completes it with each attribute's highest bit in
  /// turn, then the next highest, and so on. Throws UsageError.
  static ChoiceVector parse(std::string_view text, std::uint32_t attributes);

  bool operator==(const ChoiceVector&) const = default;

  std::uint32_t combine(const Words& words) const {
    std::uint32_t combined = 0;
    for (unsigned i = 0; i < kHashBits; ++i) {
      combined |= (words[entries[i].attribute] >> entries[i].bit & 1) << i;
    }
    return combined;
  }

  /// The combined hash of a tuple.
  std::uint32_t hash(std::string_view tuple, std::uint32_t attributes) const;
  /// One bit of that, for which one value is hashed.
  bool hash_bit(std::string_view tuple, unsigned bit) const;

  std::array<Entry, kHashBits> entries;
};

}  // namespace linhash::malh
