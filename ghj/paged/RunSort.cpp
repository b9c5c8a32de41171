#include "ghj/paged/RunSort.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>

#include "common/keys/RadixSort.hpp"

namespace ghj::paged {
namespace {

using Word = std::uint64_t;
using Words = std::span<Word>;

constexpr int kKeyShift = 32;

/// The aligned words that follow the first tuple's place: one fewer than there are tuples.
Words aligned_words(Tuples tuples) {
  const std::size_t misalignment = reinterpret_cast<std::uintptr_t>(tuples.data) % sizeof(Word);
  return {reinterpret_cast<Word*>(tuples.address(1) - misalignment), tuples.size - 1};
}

}  // namespace

void sort_run(Tuples run, Frames scratch) {
  // Sorting needs aligned words, and an unaligned buffer has room for one fewer. So the first tuple
  // waits aside while the others slide down to a word boundary and are sorted there.
  const auto word_at = [run](std::size_t index) {
    return std::rotl(common::load<Word>(run.address(index)), kKeyShift);
  };
  const Word aside = word_at(0);
  const Words words = aligned_words(run);
#pragma GCC unroll 4
  for (std::size_t i = 0; i < words.size(); ++i) words[i] = word_at(i + 1);
  scratch.count > 0 ? common::radix_sort(words, aligned_words(scratch.tuples()))
                    : common::radix_sort(words);

  const auto place = std::partition_point(words.begin(), words.end(), [aside](Word word) {
    return word >> kKeyShift < aside >> kKeyShift;
  });
  const Words below(words.begin(), place);
  const Words above(place, words.end());
  std::memmove(run.data, below.data(), below.size_bytes());
  std::memmove(run.address(below.size() + 1), above.data(), above.size_bytes());
  common::store(run.address(below.size()), aside);
}

}  // namespace ghj::paged
