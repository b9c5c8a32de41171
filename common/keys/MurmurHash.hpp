#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

#include "common/bytes/Bytes.hpp"

namespace common {

/// Austin Appleby's MurmurHash64A with the seed of 64-bit libstdc++: what `std::hash<std::string>`
/// gave the course's programs, here the same on every platform.
inline std::uint64_t murmur_hash(std::string_view bytes) {
  constexpr std::uint64_t kSeed = 0xc70f6907;
  constexpr std::uint64_t kFactor = 0xc6a4a7935bd1e995;
  const auto mix = [](std::uint64_t x) { return x ^ (x >> 47); };

  std::uint64_t hash = kSeed ^ (bytes.size() * kFactor);
  for (; bytes.size() >= 8; bytes.remove_prefix(8)) {
    hash = (hash ^ (mix(load<std::uint64_t>(bytes.data()) * kFactor) * kFactor)) * kFactor;
  }
  if (!bytes.empty()) {
    std::uint64_t tail = 0;
    std::memcpy(&tail, bytes.data(), bytes.size());
    hash = (hash ^ tail) * kFactor;
  }
  return mix(mix(hash) * kFactor);
}

}  // namespace common
