#include "common/keys/KeySort.hpp"

#ifdef TRIO_HAVE_HIGHWAY
#include <hwy/contrib/sort/vqsort.h>

void common::sort_keys(std::span<std::uint64_t> keys) {
  thread_local const hwy::Sorter sorter;
  sorter(keys.data(), keys.size(), hwy::SortAscending());
}

#else
#include <algorithm>
#include <array>
#include <bit>
#include <utility>

// American flag sort: deal the keys, in place, by the highest eight bits in which they differ.
void common::sort_keys(std::span<std::uint64_t> keys) {
  constexpr std::size_t kDigits = 256;
  if (keys.size() < kDigits / 2) return std::sort(keys.begin(), keys.end());
  std::uint64_t differing = 0;
  for (const std::uint64_t key : keys) differing |= key ^ keys[0];
  if (differing == 0) return;
  const int shift = std::max(0, 56 - std::countl_zero(differing));
  const auto digit_of = [shift](std::uint64_t key) { return (key >> shift) % kDigits; };

  std::array<std::size_t, kDigits> end{};
  std::array<std::size_t, kDigits> next{};
  for (const std::uint64_t key : keys) ++end[digit_of(key)];
  for (std::size_t digit = 1; digit < kDigits; ++digit) {
    next[digit] = end[digit - 1];
    end[digit] += next[digit];
  }
  std::size_t begin = 0;
  for (std::size_t digit = 0; digit < kDigits; ++digit) {
    // Each sweep sends every key it meets to its place; the swaps do not wait for each other.
    while (next[digit] < end[digit]) {
      for (std::size_t i = next[digit]; i < end[digit]; ++i) {
        std::swap(keys[i], keys[next[digit_of(keys[i])]++]);
      }
    }
    sort_keys(keys.subspan(begin, end[digit] - begin));
    begin = end[digit];
  }
}

#endif
