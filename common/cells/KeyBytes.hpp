#pragma once

#include <cstdint>
#include <cstring>

#include "common/bytes/Bytes.hpp"
#include "common/system/Buffer.hpp"

// A normalised key is bytes that compare, as bytes, the way its value should, and are equal just
// when the values are. No key is a prefix of another of its kind, so keys can follow one another,
// and inverting the bytes reverses the order.

namespace common {

/// Reverses the order of what `key` holds from offset `from` on.
inline void invert_key(Buffer& key, std::size_t from) {
  char* const end = key.data() + key.size();
  for (char* at = key.data() + from; at < end; at += 8) store(at, ~load<std::uint64_t>(at));
}

/// Appends the low `size` bytes of `value`, most significant first.
inline void append_big_endian(Buffer& key, std::uint64_t value, std::size_t size) {
  const std::uint64_t bytes = __builtin_bswap64(value << (64 - 8 * size));
  char* out = key.room_for(sizeof bytes);
  std::memcpy(out, &bytes, sizeof bytes);
  key.end_at(out + size);
}

}  // namespace common
