#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <vector>

#include "common/keys/Hash.hpp"
#include "common/keys/MergeHeap.hpp"
#include "common/keys/RadixSort.hpp"
#include "common/keys/Random.hpp"

namespace common {
namespace {

TEST(KeySort, AgreesWithTheStandardSort) {
  Random random(1);
  Buffer scratch;
  for (const std::size_t size : {0U, 1U, 2U, 21U, 127U, 128U, 1000U, 50'000U}) {
    for (const std::uint64_t mask : {~0ULL, 0ULL, 1ULL, 0xFF00'0000'0000'00FFULL, 0xFFF00ULL}) {
      std::vector<std::uint64_t> keys(size);
      for (std::uint64_t& key : keys) key = random.next() & mask;
      std::vector<std::uint64_t> expected = keys;
      std::sort(expected.begin(), expected.end());
      std::vector<std::uint64_t> in_place = keys;
      std::vector<std::uint64_t> through_buffer = keys;
      radix_sort(keys);
      radix_sort(in_place, std::span<std::uint64_t>());
      radix_sort(through_buffer, scratch);
      EXPECT_EQ(keys, expected) << size << " keys under mask " << mask;
      EXPECT_EQ(in_place, expected) << size << " keys under mask " << mask;
      EXPECT_EQ(through_buffer, expected) << size << " keys under mask " << mask;
    }
  }
}

TEST(KeyMerge, GivesTheKeysOfAllRunsInOrder) {
  Random random(2);
  for (std::size_t count = 0; count < 20; ++count) {
    std::vector<std::vector<std::uint64_t>> runs(count);  // Each is read from its back.
    std::vector<std::uint64_t> expected;
    MergeHeap<std::pair<std::uint64_t, std::size_t>> heap;
    for (std::size_t run = 0; run < count; ++run) {
      runs[run].resize(1 + random.below(30));
      for (std::uint64_t& key : runs[run]) expected.push_back(key = random.below(100));
      std::sort(runs[run].rbegin(), runs[run].rend());
      heap.push({runs[run].back(), run});
    }
    std::vector<std::uint64_t> merged;
    while (!heap.empty()) {
      const auto [key, run] = heap.top();
      merged.push_back(key);
      runs[run].pop_back();
      runs[run].empty() ? heap.pop() : heap.replace_top({runs[run].back(), run});
    }
    std::sort(expected.begin(), expected.end());
    EXPECT_EQ(merged, expected);
  }
}

TEST(KeyHashing, HeedsEveryByteOfAKeyAndNoneOfItsPadding) {
  const std::string zeros(128, '\0');
  std::set<std::uint64_t> hashes;
  std::size_t keys = 0;
  for (std::size_t size = 0; size <= 40; ++size) {
    const std::string_view key(zeros.data(), size);
    for (std::size_t changed = 0; changed <= size; ++changed, ++keys) {
      std::string bytes = zeros;
      bytes[changed] = 'x';
      const std::string_view other(bytes.data(), size);
      EXPECT_EQ(equal_padded(key, other), changed == size);
      EXPECT_EQ(hash_padded(key, mix_bits(1)) == hash_padded(other, mix_bits(1)), changed == size);
      hashes.insert(hash_padded(other, mix_bits(1)));
    }
  }
  EXPECT_EQ(hashes.size(), keys);
}

}  // namespace
}  // namespace common
