#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string_view>

#include "common/bytes/Bytes.hpp"

// Key prefixes, which PostgreSQL calls abbreviated keys: numbers that are in the order of a group
// of keys, and hold as much of each key as possible.
//
// Keys seldom use all that a byte can be. In a column of dates the century and the dashes never
// differ, and a digit has ten values. So a first scan finds the least and the greatest byte at each
// place, and a key is then read as a number whose digits have just those ranges. Where 48 bits hold
// six bytes as they stand, they hold a whole date and a price in this way.

namespace extsort::files {

/// Bytes of a key from some depth on, and zeros past its end. Padding must follow the key.
struct Window {
  static constexpr std::size_t kBytes = 32;
  using Half = std::uint8_t __attribute__((vector_size(kBytes / 2)));

  static Window of(std::string_view key, std::size_t depth) {
    key.remove_prefix(std::min(depth, key.size()));
    const char* const mask = common::mask_of_first(std::min(key.size(), kBytes));
    const auto half = [&](std::size_t at) {
      return common::load<Half>(key.data() + at) & common::load<Half>(mask + at);
    };
    return {half(0), half(kBytes / 2)};
  }

  std::uint8_t operator[](std::size_t place) const {
    return reinterpret_cast<const std::uint8_t*>(this)[place];
  }

  Half front;
  Half back;
};

/// The first 16 bytes of `key` as a number, with zeros past its end. Padding must follow the key.
inline __uint128_t leading_bytes(std::string_view key) {
  const auto word_at = [&](std::size_t at) {
    return __builtin_bswap64(
        common::masked_word(key.data(), std::min<std::size_t>(key.size(), 16), at));
  };
  return __uint128_t{word_at(0)} << 64 | word_at(8);
}

/// The ranges of the bytes in the keys' windows, and of the keys' sizes.
struct ByteRanges {
  void add(std::string_view key) {
    const auto min = [](Window::Half a, Window::Half b) { return a < b ? a : b; };
    const auto max = [](Window::Half a, Window::Half b) { return a > b ? a : b; };
    const Window window = Window::of(key, depth);
    least = {min(least.front, window.front), min(least.back, window.back)};
    most = {max(most.front, window.front), max(most.back, window.back)};
    shortest = std::min(shortest, key.size());
    longest = std::max(longest, key.size());
  }

  /// How many bytes of the window are the same in all keys, before the first that is not.
  std::size_t shared_bytes() const {
    std::size_t count = 0;
    while (count < Window::kBytes && least[count] == most[count]) ++count;
    return count;
  }
  bool sees_every_end() const { return longest <= depth + Window::kBytes; }

  std::size_t depth;
  Window least = {~Window::Half{}, ~Window::Half{}};
  Window most = {};
  std::size_t shortest = std::numeric_limits<std::size_t>::max();
  std::size_t longest = 0;
};

/// Gives the prefix of each key that went into some ByteRanges.
class PrefixCode {
 public:
  /// Prefixes leave their lowest `free_bits`, from 1 to 31, as zeros.
  PrefixCode(const ByteRanges& ranges, int free_bits, bool descending) : depth_(ranges.depth) {
    // A digit's weight is the number of values that the digits after it can take.
    const std::uint64_t room = std::uint64_t{1} << (64 - free_bits);
    std::uint64_t values = 1;
    const auto has_room_for = [&](std::uint64_t range) {
      if (__uint128_t{values} * range > room) return false;
      values *= range;
      return true;
    };
    const auto range_at = [&](std::size_t at) { return ranges.most[at] - ranges.least[at] + 1U; };
    const std::size_t end =
        std::min(ranges.longest - std::min(ranges.longest, depth_), Window::kBytes);
    for (; covered_ < end && has_room_for(range_at(covered_)); ++covered_) {
      if (range_at(covered_) > 1) digits_[count_++].place = covered_;
    }
    // The size comes last, to put "a" before "a\0".
    const std::uint64_t sizes = ranges.longest - ranges.shortest + 1;
    is_whole_ = covered_ == end && ranges.sees_every_end() && has_room_for(sizes);

    // All of this wraps round, so that a descending order is only a matter of signs.
    std::uint64_t weight = (descending ? -std::uint64_t{1} : 1) << free_bits;
    if (is_whole_) {
      size_weight_ = weight;
      base_ -= weight * (descending ? ranges.longest : ranges.shortest);
      weight *= sizes;
    }
    for (std::size_t i = count_; i-- > 0; weight *= range_at(digits_[i].place)) {
      digits_[i].weight = weight;
      base_ -= weight * (descending ? ranges.most : ranges.least)[digits_[i].place];
    }
  }

  std::uint64_t operator()(std::string_view key) const {
    const Window window = Window::of(key, depth_);
    std::uint64_t prefix = base_ + size_weight_ * key.size();
    for (std::size_t i = 0; i < count_; ++i) prefix += digits_[i].weight * window[digits_[i].place];
    return prefix;
  }

  /// Whether keys with equal prefixes are equal.
  bool is_whole() const { return is_whole_; }
  /// If not, they agree up to here, taking zeros past their ends.
  std::size_t next_depth() const { return depth_ + covered_; }

 private:
  struct Digit {
    std::size_t place;
    std::uint64_t weight;
  };

  std::size_t depth_;
  std::size_t covered_ = 0;
  std::size_t count_ = 0;
  std::array<Digit, Window::kBytes> digits_;
  std::uint64_t size_weight_ = 0;
  std::uint64_t base_ = 0;
  bool is_whole_ = false;
};

}  // namespace extsort::files
