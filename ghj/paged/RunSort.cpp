// Only half of each word is key. So where there is scratch, a radix sort beats the vector sort: one
// pass in place cuts the run into pieces that fit the CPU's first cache, and three passes through
// the scratch finish each. The vector sort takes whatever is too small or too large for that.
// Unrolling the short loops saves a quarter of the time.

#include "ghj/paged/RunSort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <numeric>
#include <span>

#include "common/keys/KeySort.hpp"

namespace ghj::paged {
namespace {

using Word = std::uint64_t;
using Words = std::span<Word>;

constexpr int kKeyShift = 32;
constexpr std::size_t kByteValues = 256;
using Offsets = std::array<std::uint32_t, kByteValues>;

/// The aligned words that follow the first tuple's place: one fewer than there are tuples.
Words aligned_words(Tuples tuples) {
  const std::size_t misalignment = reinterpret_cast<std::uintptr_t>(tuples.data) % sizeof(Word);
  return {reinterpret_cast<Word*>(tuples.address(1) - misalignment), tuples.size - 1};
}

std::size_t byte_at(Word word, int shift) { return (word >> shift) % kByteValues; }

/// Turns the count of each byte value into where its words begin.
void accumulate(Offsets& counts) {
  std::exclusive_scan(counts.begin(), counts.end(), counts.begin(), 0U);
}

void deal(Words from, Word* to, int shift, Offsets& next) {
  accumulate(next);
#pragma GCC unroll 4
  for (const Word word : from) to[next[byte_at(word, shift)]++] = word;
}

/// Sorts words whose keys have the same top byte.
void sort_piece(Words piece, Words scratch) {
  if (piece.size() < kByteValues || piece.size() > scratch.size()) return common::sort_keys(piece);
  scratch = scratch.first(piece.size());
  Offsets low{};
  Offsets middle{};
  Offsets high{};
#pragma GCC unroll 4
  for (std::size_t i = 0; i < piece.size(); ++i) {
    const Word word = scratch[i] = piece[i];
    ++low[byte_at(word, kKeyShift)];
    ++middle[byte_at(word, kKeyShift + 8)];
    ++high[byte_at(word, kKeyShift + 16)];
  }
  deal(scratch, piece.data(), kKeyShift, low);
  deal(piece, scratch.data(), kKeyShift + 8, middle);
  deal(scratch, piece.data(), kKeyShift + 16, high);
}

/// Cuts by the highest eight bits in which the keys differ.
void radix_sort(Words words, Word differing, Words scratch) {
  const int shift = std::max(kKeyShift, 56 - std::countl_zero(differing));

  Offsets end{};
#pragma GCC unroll 4
  for (const Word word : words) ++end[byte_at(word, shift)];
  Offsets next = end;
  accumulate(next);
  std::inclusive_scan(end.begin(), end.end(), end.begin());

  for (std::size_t piece = 0, begin = 0; piece < kByteValues; begin = end[piece++]) {
    while (next[piece] < end[piece]) {
#pragma GCC unroll 4
      for (Word& word : words.subspan(next[piece], end[piece] - next[piece])) {
        Word* const place = &words[next[byte_at(word, shift)]++];
        __builtin_prefetch(place + 16, 1);
        std::swap(word, *place);
      }
    }
    sort_piece(words.subspan(begin, end[piece] - begin), scratch);
  }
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
  Word differing = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < words.size(); ++i) {
    words[i] = word_at(i + 1);
    differing |= words[i] ^ aside;
  }

  if (scratch.count > 0) {
    radix_sort(words, differing, aligned_words(scratch.tuples()));
  } else {
    common::sort_keys(words);
  }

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
