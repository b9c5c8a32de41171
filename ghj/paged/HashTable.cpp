#include "ghj/paged/HashTable.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "ghj/paged/TupleHash.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace ghj::paged {

/// The table as the inner loops see it: a local, whose members can stay in registers.
struct HashTable::Buckets {
  const char* data;
  const std::uint8_t* sizes;
  std::size_t count;

  static std::size_t key_offset(std::size_t bucket, std::size_t slot) {
    return bucket * kBucketBytes + slot * sizeof(std::uint32_t);
  }
  static std::size_t value_offset(std::size_t bucket, std::size_t slot) {
    return key_offset(bucket, kBucketTuples + slot);
  }

  /// The first slot of the bucket with `key` in it, whether in use or not, or else kBucketTuples.
  std::size_t first_slot_with(std::size_t bucket, std::uint32_t key) const {
#ifdef __SSE2__
    const auto* keys = reinterpret_cast<const __m128i*>(data + key_offset(bucket, 0));
    const __m128i wanted = _mm_set1_epi32(static_cast<int>(key));
    const __m128i equal =
        _mm_packs_epi32(_mm_cmpeq_epi32(keys[0], wanted), _mm_cmpeq_epi32(keys[1], wanted));
    const auto two_bits_a_slot = static_cast<unsigned>(_mm_movemask_epi8(equal));
    return static_cast<std::size_t>(std::countr_zero(two_bits_a_slot | 1U << 16)) / 2;
#else
    std::size_t first = kBucketTuples;
    for (std::size_t slot = kBucketTuples; slot-- > 0;) {
      if (common::load<std::uint32_t>(data + key_offset(bucket, slot)) == key) first = slot;
    }
    return first;
#endif
  }

  /// Calls `found(tuple, bucket, slot)` for each tuple whose key is in the table, and for the
  /// others `missing(tuple, bucket, slot)` with the place where it would go.
  template <typename Found, typename Missing>
  void look_up(Tuples batch, Found found, Missing missing) const {
    // Each bucket is fetched some tuples ahead of its use, so that the wait overlaps other work.
    constexpr std::size_t kAhead = 16;
    std::array<std::uint32_t, kAhead> homes;
    const auto fetch = [&](std::size_t i) {
      homes[i % kAhead] = static_cast<std::uint32_t>(TupleHash(batch[i].a).h2(count));
      __builtin_prefetch(data + key_offset(homes[i % kAhead], 0));
    };
    for (std::size_t i = 0; i < std::min(kAhead, batch.size); ++i) fetch(i);

    for (std::size_t i = 0; i < batch.size; ++i) {
      const Tuple tuple = batch[i];
      std::size_t bucket = homes[i % kAhead];
      if (i + kAhead < batch.size) fetch(i + kAhead);
      // This ends, because capacity() leaves some bucket with room.
      for (;; bucket = bucket + 1 == count ? 0 : bucket + 1) {
        const std::size_t size = sizes[bucket];
        if (const std::size_t slot = first_slot_with(bucket, tuple.a); slot < size) {
          found(tuple, bucket, slot);
          break;
        }
        if (size < kBucketTuples) {
          missing(tuple, bucket, size);
          break;
        }
      }
    }
  }
};

HashTable::HashTable(Frames frames)
    : data_(frames.data + -reinterpret_cast<std::uintptr_t>(frames.data) % kBucketBytes),
      max_buckets_(bytes_in(frames.count) / kBucketBytes - 1) {
  sizes_.reserve(max_buckets_);
}

void HashTable::reset(std::size_t tuples) {
  // With three tuples on average, only one bucket in 250 overflows.
  sizes_.assign(std::min(tuples / 3 + 1, max_buckets_), 0);
}

void HashTable::insert(Tuples batch) {
  Buckets{data_, sizes_.data(), sizes_.size()}.look_up(
      batch, [](Tuple tuple, std::size_t, std::size_t) { refuse_repeated_key(tuple.a); },
      [data = data_, sizes = sizes_.data()](Tuple tuple, std::size_t bucket, std::size_t slot) {
        common::store(data + Buckets::key_offset(bucket, slot), tuple.a);
        common::store(data + Buckets::value_offset(bucket, slot), tuple.b);
        sizes[bucket] = static_cast<std::uint8_t>(slot + 1);
      });
}

void HashTable::probe(Tuples batch, TupleWriter& result) const {
  Buckets{data_, sizes_.data(), sizes_.size()}.look_up(
      batch,
      [data = data_, &result](Tuple tuple, std::size_t bucket, std::size_t slot) {
        result.add(common::load<std::uint32_t>(data + Buckets::value_offset(bucket, slot)),
                   tuple.b);
      },
      [](Tuple, std::size_t, std::size_t) {});
}

}  // namespace ghj::paged
