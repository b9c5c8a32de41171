#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>

#include "common/keys/MurmurHash.hpp"
#include "common/keys/Random.hpp"
#include "linhash/index/format/Header.hpp"

namespace linhash::index {

/// The value of a key that is a signed 64-bit integer in decimal.
inline std::optional<std::int64_t> integer_of(std::string_view key) {
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(key.data(), key.data() + key.size(), number);
  if (error != std::errc() || end != key.data() + key.size()) return std::nullopt;
  return number;
}

/// Part of the file format, like `tag_of`.
inline std::uint64_t hash_of(std::string_view key, HashKind kind) {
  if (kind == HashKind::kMix) return common::murmur_hash(key);
  return static_cast<std::uint64_t>(integer_of(key).value_or(0));
}

/// What a page keeps of an entry's hash. It is mixed again, so that it tells keys apart within a
/// bucket even under the identity hash.
inline std::uint16_t tag_of(std::uint64_t hash) {
  return static_cast<std::uint16_t>(common::mix_bits(hash) >> 48);
}

}  // namespace linhash::index
