#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "common/bytes/Bytes.hpp"

namespace common {

/// Yann Collet's XXH64 with a seed of 0, which is the checksum of a zstd frame.
inline std::uint64_t xx_hash(std::string_view bytes) {
  constexpr std::array<std::uint64_t, 5> kPrimes = {0x9E3779B185EBCA87, 0xC2B2AE3D27D4EB4F,
                                                    0x165667B19E3779F9, 0x85EBCA77C2B2AE63,
                                                    0x27D4EB2F165667C5};
  const auto turned = [](std::uint64_t word, int bits) {
    return word << bits | word >> (64 - bits);
  };
  const auto mixed = [&](std::uint64_t lane, std::uint64_t word) {
    return turned(lane + word * kPrimes[1], 31) * kPrimes[0];
  };
  const auto take_word = [&bytes] {
    const auto word = load<std::uint64_t>(bytes.data());
    bytes.remove_prefix(sizeof word);
    return word;
  };

  const std::size_t size = bytes.size();
  std::uint64_t hash = kPrimes[4];
  if (size >= 32) {
    std::array<std::uint64_t, 4> lanes = {kPrimes[0] + kPrimes[1], kPrimes[1], 0, -kPrimes[0]};
    while (bytes.size() >= 32) {
      for (std::uint64_t& lane : lanes) lane = mixed(lane, take_word());
    }
    hash = turned(lanes[0], 1) + turned(lanes[1], 7) + turned(lanes[2], 12) + turned(lanes[3], 18);
    for (const std::uint64_t lane : lanes) hash = (hash ^ mixed(0, lane)) * kPrimes[0] + kPrimes[3];
  }
  hash += size;
  while (bytes.size() >= 8)
    hash = turned(hash ^ mixed(0, take_word()), 27) * kPrimes[0] + kPrimes[3];
  if (bytes.size() >= 4) {
    hash =
        turned(hash ^ load<std::uint32_t>(bytes.data()) * kPrimes[0], 23) * kPrimes[1] + kPrimes[2];
    bytes.remove_prefix(4);
  }
  for (const char byte : bytes) {
    hash = turned(hash ^ static_cast<unsigned char>(byte) * kPrimes[4], 11) * kPrimes[0];
  }
  hash = (hash ^ hash >> 33) * kPrimes[1];
  hash = (hash ^ hash >> 29) * kPrimes[2];
  return hash ^ hash >> 32;
}

}  // namespace common
