#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

#include "common/bytes/Bytes.hpp"
#include "common/system/Buffer.hpp"

namespace extsort::files {

/// A few ascending keys as the integer sort holds them, in memory and in spill files alike:
///
///     first key (8 bytes)   last key (8)   count (1)   width (1)   deltas (`width` bytes each)
///
/// This is delta encoding: sorted keys lie close together, so their differences are short.
/// Padding follows any stretch of blocks.
class KeyBlock {
 public:
  static constexpr std::size_t kHeaderBytes = 18;

  explicit KeyBlock(const char* start) : start_(start) {}

  /// Appends `keys` as blocks of up to `block_keys`, which is below 256.
  static void encode(std::span<const std::uint64_t> keys, std::size_t block_keys,
                     common::Buffer& blocks) {
    while (!keys.empty()) {
      const std::size_t count = std::min(keys.size(), block_keys);
      std::uint64_t delta_bits = 0;
      for (std::size_t i = 1; i < count; ++i) delta_bits |= keys[i] - keys[i - 1];
      const int width = 8 - std::countl_zero(delta_bits) / 8;
      char* out = blocks.room_for(kHeaderBytes + count * sizeof keys[0]);
      common::store(out, keys[0]);
      common::store(out + 8, keys[count - 1]);
      out[16] = static_cast<char>(count);
      out[17] = static_cast<char>(width);
      out += kHeaderBytes;
      for (std::size_t i = 1; i < count; ++i, out += width)
        common::store(out, keys[i] - keys[i - 1]);
      blocks.end_at(out);
      keys = keys.subspan(count);
    }
  }

  /// Writes the keys from `from` up to but not including `to`, and returns their end. There must
  /// be room for all its keys.
  std::uint64_t* decode(std::uint64_t* out, std::uint64_t from, std::uint64_t to) const {
    const std::size_t delta_bytes = width();
    const auto mask = common::load<std::uint64_t>(common::mask_of_first(delta_bytes));
    const char* delta = start_ + kHeaderBytes;
    std::uint64_t key = first();
    for (std::size_t left = count(); left > 0; --left, delta += delta_bytes) {
      *out = key;
      out += key - from < to - from ? 1 : 0;
      key += common::load<std::uint64_t>(delta) & mask;
    }
    return out;
  }

  /// Whether a whole block lies in [start, end).
  static bool is_whole(const char* start, const char* end) {
    return static_cast<std::size_t>(end - start) >= kHeaderBytes && KeyBlock(start).end() <= end;
  }
  const char* end() const { return start_ + kHeaderBytes + (count() - 1) * width(); }

  std::uint64_t first() const { return common::load<std::uint64_t>(start_); }
  std::uint64_t last() const { return common::load<std::uint64_t>(start_ + 8); }
  std::size_t count() const { return static_cast<unsigned char>(start_[16]); }

 private:
  std::size_t width() const { return static_cast<unsigned char>(start_[17]); }

  const char* start_;
};

}  // namespace extsort::files
