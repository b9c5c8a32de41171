#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

// Integers at any alignment in memory. Stored formats are little-endian.

namespace common {

static_assert(std::endian::native == std::endian::little, "big-endian machines are not supported");

template <typename Value>
Value load(const char* bytes) {
  Value value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

template <typename Value>
void store(char* bytes, const Value& value) {
  std::memcpy(bytes, &value, sizeof value);
}

}  // namespace common
