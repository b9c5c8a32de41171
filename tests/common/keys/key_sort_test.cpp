#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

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

}  // namespace
}  // namespace common
