#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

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

/// 32 bytes, of which the first `count` have all bits set, and the others none.
inline const char* mask_of_first(std::size_t count) {
  alignas(64) static constexpr std::array<std::int64_t, 8> kMasks = {-1, -1, -1, -1};
  return reinterpret_cast<const char*>(kMasks.data()) + 32 - count;
}

/// The eight bytes at offset `at` of `bytes`, with zeros from offset `size` on. Both are at
/// most 32.
inline std::uint64_t masked_word(const char* bytes, std::size_t size, std::size_t at) {
  return load<std::uint64_t>(bytes + at) & load<std::uint64_t>(mask_of_first(size) + at);
}

/// `memcpy` that spares the call for 8 to 32 bytes, by two moves that overlap. Returns the copy's
/// end.
inline char* copy_short(char* to, std::string_view from) {
  const std::size_t size = from.size();
  if (size >= 16 && size <= 32) {
    std::memcpy(to, from.data(), 16);
    std::memcpy(to + size - 16, from.data() + size - 16, 16);
  } else if (size >= 8 && size < 16) {
    std::memcpy(to, from.data(), 8);
    std::memcpy(to + size - 8, from.data() + size - 8, 8);
  } else {
    from.copy(to, size);
  }
  return to + size;
}

/// By 1 to 31 bits. The count of std::rotl has another type in libc++ 16.
constexpr std::uint32_t rotated_left(std::uint32_t word, int bits) {
  return word << bits | word >> (32 - bits);
}

}  // namespace common
