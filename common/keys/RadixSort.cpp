#include "common/keys/RadixSort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

namespace common {
namespace {

constexpr std::size_t kFewKeys = 20;
constexpr int kMostDigitBits = 12;

int bits_of(std::uint64_t number) { return 64 - std::countl_zero(number); }

void sort_by_insertion(std::span<std::uint64_t> keys) {
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const std::uint64_t key = keys[i];
    std::size_t place = i;
    for (; place > 0 && key < keys[place - 1]; --place) keys[place] = keys[place - 1];
    keys[place] = key;
  }
}

/// A stable sort by `(key - least) >> shift`, which has two digits of `bits` each.
[[gnu::noinline]] void sort_by_two_digits(std::span<std::uint64_t> keys,
                                          std::span<std::uint64_t> between, std::uint64_t least,
                                          int shift, int bits) {
  const std::size_t digits = std::size_t{1} << bits;
  const auto low = [=](std::uint64_t key) { return (key - least) >> shift & (digits - 1); };
  const auto high = [=](std::uint64_t key) { return (key - least) >> (shift + bits); };
  std::array<std::uint32_t, 2 << kMostDigitBits> places;
  std::uint32_t* const by_low = places.data();
  std::uint32_t* const by_high = by_low + digits;
  std::fill_n(by_low, 2 * digits, 0);
  for (const std::uint64_t key : keys) {
    ++by_low[low(key)];
    ++by_high[high(key)];
  }
  std::exclusive_scan(by_low, by_low + digits, by_low, 0U);
  std::exclusive_scan(by_high, by_high + digits, by_high, 0U);
  for (const std::uint64_t key : keys) between[by_low[low(key)]++] = key;
  for (const std::uint64_t key : between) keys[by_high[high(key)]++] = key;
}

/// For keys that fit in `scratch`, and whose distances from `least` fit in `range_bits`.
void sort_through_scratch(std::span<std::uint64_t> keys, std::span<std::uint64_t> scratch,
                          std::uint64_t least, int range_bits) {
  const int bits = std::min({(range_bits + 1) / 2, (bits_of(keys.size()) + 8) / 2, kMostDigitBits});
  const int shift = std::max(0, range_bits - 2 * bits);
  sort_by_two_digits(keys, scratch.first(keys.size()), least, shift, bits);
  if (shift == 0) return;

  // Keys that are still out of order tie on those bits. Few do, unless the keys crowd.
  for (auto end = keys.begin(); (end = std::is_sorted_until(end, keys.end())) != keys.end();) {
    const auto ties = [=, top = (*end - least) >> shift](std::uint64_t key) {
      return (key - least) >> shift == top;
    };
    auto begin = end - 1;
    while (begin != keys.begin() && ties(begin[-1])) --begin;
    end = std::find_if_not(end, keys.end(), ties);
    radix_sort({begin, end}, scratch);
  }
}

/// Moves the keys into 256 partitions by the byte `(key - least) >> shift`, and sorts each.
[[gnu::noinline]] void partition_and_sort(std::span<std::uint64_t> keys,
                                          std::span<std::uint64_t> scratch, std::uint64_t least,
                                          int shift) {
  const auto digit_of = [=](std::uint64_t key) { return (key - least) >> shift; };
  std::array<std::size_t, 256> next{};
  std::array<std::size_t, 256> end{};
#pragma GCC unroll 4
  for (const std::uint64_t key : keys) ++end[digit_of(key)];
  std::exclusive_scan(end.begin(), end.end(), next.begin(), std::size_t{0});
  std::inclusive_scan(end.begin(), end.end(), end.begin());

  for (std::size_t digit = 0, begin = 0; digit < end.size(); begin = end[digit++]) {
    // Each sweep sends every key that it meets to its place; the swaps do not wait for each other.
    while (next[digit] < end[digit]) {
#pragma GCC unroll 4
      for (std::uint64_t& key : keys.subspan(next[digit], end[digit] - next[digit])) {
        std::uint64_t* const place = &keys[next[digit_of(key)]++];
        __builtin_prefetch(place + 16, 1);
        std::swap(key, *place);
      }
    }
    const std::span<std::uint64_t> partition = keys.subspan(begin, end[digit] - begin);
    if (partition.size() > kFewKeys && partition.size() <= scratch.size()) {
      sort_through_scratch(partition, scratch, least + (digit << shift), shift);
    } else {
      radix_sort(partition, scratch);
    }
  }
}

}  // namespace

void radix_sort(std::span<std::uint64_t> keys, std::span<std::uint64_t> scratch) {
  if (keys.size() <= kFewKeys) return sort_by_insertion(keys);
  if (std::is_sorted(keys.begin(), keys.end())) return;
  std::uint64_t least = keys[0];
  std::uint64_t most = keys[0];
  for (const std::uint64_t key : keys) {
    least = std::min(least, key);
    most = std::max(most, key);
  }
  const int range_bits = bits_of(most - least);
  if (keys.size() > scratch.size()) {
    return partition_and_sort(keys, scratch, least, std::max(0, range_bits - 8));
  }
  sort_through_scratch(keys, scratch, least, range_bits);
}

void radix_sort(std::span<std::uint64_t> keys, Buffer& scratch) {
  scratch.clear();
  auto* const room = reinterpret_cast<std::uint64_t*>(scratch.room_for(keys.size_bytes()));
  radix_sort(keys, {room, keys.size()});
}

void radix_sort(std::span<std::uint64_t> keys) {
  std::array<std::uint64_t, 4096> scratch;
  radix_sort(keys, scratch);
}

}  // namespace common
