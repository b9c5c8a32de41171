// Block nested loop join: for each block of R, scan all of S.
//
//   | block of R: up to B-2 frames | input from S | output |
//
// The textbook compares each tuple of S with the whole block. Here the block is made a hash table,
// so each is compared with a few tuples at most.

#include <algorithm>
#include <vector>

#include "ghj/paged/Joins.hpp"
#include "ghj/paged/KeyHash.hpp"
#include "ghj/paged/Limits.hpp"
#include "ghj/paged/ResultWriter.hpp"

namespace ghj::paged {
namespace {

/// A hash index over frames that have no byte to spare. The tuples are grouped by bucket where
/// they lie, and a directory on the heap says where each bucket begins.
class BlockIndex {
 public:
  explicit BlockIndex(int block_pages)
      : bucket_count_(static_cast<std::size_t>(block_pages) * kBucketsPerPage),
        buckets_(bucket_count_ + 1) {}

  /// Reorders `block`, which must then stay as it is for `probe`.
  void build(Tuples block) {
    block_ = block;
    std::fill(buckets_.begin(), buckets_.end(), Bucket{});
    for (std::size_t i = 0; i < block.size; ++i) {
      const KeyHash hash(block[i].a);
      Bucket& bucket = buckets_[hash.h1(bucket_count_)];
      ++bucket.begin;
      bucket.filter |= filter_bits(hash);
    }
    // Each `begin` now moves to its bucket's end, and comes down again as the bucket fills.
    for (std::size_t i = 1; i < buckets_.size(); ++i) buckets_[i].begin += buckets_[i - 1].begin;
    for (std::size_t i = 0; i < block.size; ++i) settle(i);
  }

  void probe(Tuples batch, ResultWriter& result) const {
    for (std::size_t i = 0; i < batch.size; ++i) {
      const Tuple s = batch[i];
      const KeyHash hash(s.a);
      const std::size_t bucket = hash.h1(bucket_count_);
      if ((filter_bits(hash) & ~buckets_[bucket].filter) != 0) continue;
      for (std::size_t j = buckets_[bucket].begin; j < buckets_[bucket + 1].begin; ++j) {
        if (block_[j].a == s.a) result.add(block_[j].b, s.b);
      }
    }
  }

 private:
  struct Bucket {
    std::uint32_t begin = 0;
    /// A Bloom filter of the bucket's keys: most of S matches nothing in any one block.
    std::uint32_t filter = 0;
  };
  /// Seven eighths of the heap that a frame is allowed.
  static constexpr std::size_t kBucketsPerPage = 896 / sizeof(Bucket);

  static std::uint32_t filter_bits(KeyHash hash) {
    const std::size_t positions = hash.h2(32 * 32);
    return (1U << (positions / 32)) | (1U << (positions % 32));
  }

  /// Sends tuples from `position` to their buckets until one that belongs there has come. All
  /// earlier positions are settled.
  void settle(std::size_t position) {
    while (true) {
      const Tuple tuple = block_[position];
      std::uint32_t& begin = buckets_[KeyHash(tuple.a).h1(bucket_count_)].begin;
      if (begin <= position) return;
      block_.set(position, block_[--begin]);
      block_.set(begin, tuple);
    }
  }

  std::size_t bucket_count_;
  std::vector<Bucket> buckets_;  ///< The extra one marks the end of the last.
  Tuples block_{};
};

}  // namespace

int block_nested_loop_join(File& file, int numPagesR, int numPagesS, char* buffer, int numFrames) {
  const Layout layout{numPagesR, numPagesS};
  check_nested_loop_sizes(layout, numFrames);

  // As many blocks as with B-2 pages each, but of even size, which frees frames for larger reads.
  const int blocks = divide_up(numPagesR, numFrames - 2);
  Frames frames{buffer, numFrames};
  const Frames block = frames.take(divide_up(numPagesR, blocks));
  const int batch_pages = std::min(frames.count / 2, kBatchPages);
  const Frames input = frames.take(batch_pages);
  ResultWriter result(file, layout.result(), frames.take(batch_pages));

  BlockIndex index(block.count);
  scan(file, layout.r(), block, [&](Tuples r) {
    index.build(r);
    scan(file, layout.s(), input, [&](Tuples s) { index.probe(s, result); });
  });
  return result.finish();
}

}  // namespace ghj::paged
