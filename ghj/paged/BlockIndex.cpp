#include "ghj/paged/BlockIndex.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "common/bytes/ByteBlock.hpp"
#include "ghj/paged/TupleHash.hpp"

namespace ghj::paged {
namespace {

/// At two words each, they take seven eighths of the heap that a frame is allowed.
constexpr std::size_t kBucketsPerPage = 112;

/// Words with up to three bits set. Looking one up is cheaper than making it.
constexpr auto kFilterPatterns = [] {
  std::array<std::uint32_t, 1024> patterns{};
  for (std::uint32_t i = 0; i < patterns.size(); ++i) {
    patterns[i] = 1U << (i % 32) | 1U << (i / 32) | 1U << (i % 32 * 5 + i / 32 * 3 + i % 7) % 32;
  }
  return patterns;
}();

std::uint32_t filter_bits(TupleHash hash) {
  return kFilterPatterns[hash.h2(kFilterPatterns.size())];
}

/// Brings each tuple near its bucket, so that the rest of `build` works within the CPU's nearest
/// cache. Unlike those of `permute_from`, these swaps do not wait for each other.
void group_coarsely(Tuples block) {
  constexpr std::size_t kGroups = 256;
  std::array<std::uint32_t, kGroups + 1> next{};
  for (std::size_t i = 0; i < block.size; ++i) ++next[TupleHash(block[i].a).h1(kGroups) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  const std::array begins = next;
  for (std::size_t group = 0; group < kGroups; ++group) {
    for (const std::size_t end = begins[group + 1]; next[group] < end;) {
      for (std::size_t i = next[group]; i < end; ++i) {
        const Tuple tuple = block[i];
        const std::size_t place = next[TupleHash(tuple.a).h1(kGroups)]++;
        block.set(i, block[place]);
        block.set(place, tuple);
      }
    }
  }
}

}  // namespace

BlockIndex::BlockIndex(int block_pages)
    : filters_(static_cast<std::size_t>(block_pages) * kBucketsPerPage),
      begins_(filters_.size() + 1) {}

void BlockIndex::build(Tuples block) {
  block_ = block;
  group_coarsely(block);
  std::ranges::fill(filters_, 0);
  std::ranges::fill(begins_, 0);
  for (std::size_t i = 0; i < block.size; ++i) {
    const TupleHash hash(block[i].a);
    const std::size_t bucket = hash.h1(filters_.size());
    ++begins_[bucket];
    filters_[bucket] |= filter_bits(hash);
  }
  // Each begin now moves to its bucket's end, and comes down again as the bucket fills.
  std::partial_sum(begins_.begin(), begins_.end(), begins_.begin());
  for (std::size_t i = 0; i < block.size; ++i) permute_from(i);
}

/// Follows a cycle: sends tuples from `position` to their buckets until one that belongs there has
/// come. All earlier positions hold their final tuples.
inline void BlockIndex::permute_from(std::size_t position) {
  const Tuples block = block_;
  Tuple tuple = block[position];
  while (true) {
    std::uint32_t& begin = begins_[TupleHash(tuple.a).h1(filters_.size())];
    if (begin <= position) return;
    const std::size_t place = --begin;
    const Tuple displaced = block[place];
    block.set(place, tuple);
    if (place == position) return;
    tuple = displaced;
  }
}

void BlockIndex::probe(Tuples batch, TupleWriter& result) const {
  for (std::size_t i = 0; i < batch.size; i += kTuplesPerPage) {
    probe_page({batch.address(i), kTuplesPerPage}, result);
  }
}

// The Bloom filter's answer cannot be predicted, and a bucket is seldom in the cache. So the work
// is three loops: filter without a branch, prefetch the buckets of the candidates, and search them.
void BlockIndex::probe_page(Tuples page, TupleWriter& result) const {
  const Tuples block = block_;
  const std::size_t buckets = filters_.size();
  std::array<std::uint32_t, kTuplesPerPage> candidates;
  std::size_t count = 0;
#pragma GCC unroll 4
  for (std::uint32_t i = 0; i < kTuplesPerPage; ++i) {
    const TupleHash hash(page[i].a);
    candidates[count] = i;
    count += (filter_bits(hash) & ~filters_[hash.h1(buckets)]) == 0;
  }

  struct Range {
    std::uint32_t begin;
    std::uint32_t end;
  };
  std::array<Range, kTuplesPerPage> ranges;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t bucket = TupleHash(page[candidates[i]].a).h1(buckets);
    ranges[i] = {begins_[bucket], begins_[bucket + 1]};
    __builtin_prefetch(block.address(ranges[i].begin));
    __builtin_prefetch(block.address(ranges[i].begin) + common::ByteBlock::kSize - 1);
  }

  // Eight tuples at a time are compared with the key's low half, whichever bucket they are in.
  constexpr std::size_t kStep = common::ByteBlock::kSize / sizeof(Tuple);
  constexpr unsigned kKeyWords = 0x5555;
  for (std::size_t i = 0; i < count; ++i) {
    const Tuple s = page[candidates[i]];
    for (std::size_t first = ranges[i].begin; first < ranges[i].end; first += kStep) {
      const common::ByteBlock eight(block.address(first), (block.size - first) * sizeof(Tuple));
      unsigned alike = eight.words_starting_with(static_cast<std::uint16_t>(s.a)) & kKeyWords;
      for (; alike != 0; alike &= alike - 1) {
        const std::size_t at = first + static_cast<unsigned>(std::countr_zero(alike)) / 2;
        if (at < ranges[i].end && block[at].a == s.a) result.add(block[at].b, s.b);
      }
    }
  }
}

}  // namespace ghj::paged
