#include "linhash/batching/PageOrder.hpp"

#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "common/system/Background.hpp"
#include "linhash/batching/PartitionedRecords.hpp"

namespace linhash::batching {
namespace {

using BlockVisitor = std::function<void(const Spool::Chunk&)>;

/// Copies records into blocks, in their order. That is all cache misses, so another thread does it,
/// one block ahead of the visitor.
class Gatherer {
 public:
  /// Some records, in the order in which they are wanted.
  struct Selection {
    Spool::Chunk chunk{{}};
    RecordOrder order;
  };

  /// Visits the selections that `next` gives, up to an empty one. Either thread may call `next`.
  void visit_all(const std::function<Selection()>& next, const BlockVisitor& visit) {
    Selection rest = next();
    const auto fill = [&](Block& block) {
      gather(rest, block);
      if (rest.order.empty()) rest = next();
    };
    common::Background gathering;
    for (fill(block_); !rest.order.empty(); std::swap(block_, next_block_)) {
      gathering.start([&] { fill(next_block_); });
      visit(block_.records());
      gathering.finish();
    }
    if (block_.size > 0) visit(block_.records());
  }

  void visit_one(Selection only, const BlockVisitor& visit) {
    visit_all([&] { return std::exchange(only, {}); }, visit);
  }

 private:
  struct Block {
    std::string bytes;
    std::size_t size = 0;

    Spool::Chunk records() { return Spool::Chunk({bytes.data(), size}); }
  };

  /// Moves records from the front of `selection` to `block`, in place of what that had.
  static void gather(Selection& selection, Block& block) {
    constexpr std::size_t kBlockBytes = 1 << 20;
    constexpr std::size_t kPrefetchDistance = 24;
    const Spool::Chunk chunk = selection.chunk;
    RecordOrder order = selection.order;
    std::size_t size = 0;
    for (; !order.empty() && size < kBlockBytes; order = order.subspan(1)) {
      chunk.prefetch(offset_of(order[std::min(kPrefetchDistance, order.size() - 1)]));
      const std::string_view record = chunk.raw_at(offset_of(order[0]));
      if (size + record.size() > block.bytes.size())
        block.bytes.resize(size + record.size() + 4096);
      common::copy_short(block.bytes.data() + std::exchange(size, size + record.size()), record);
    }
    block.size = size;
    selection.order = order;
  }

  Block block_;
  Block next_block_;
};

void tag_with_localities(const Spool::Chunk& chunk, const LocalityOf& locality_of) {
  for (std::uint32_t offset = 0; offset < chunk.end(); offset = chunk.after(offset)) {
    chunk.set_tag(offset, locality_of(chunk.at(offset)));
  }
}

/// The whole chunk, or its two halves.
std::vector<Spool::Chunk> stripes_of(const Spool::Chunk& chunk, std::size_t threads) {
  if (threads < 2) return {chunk};
  std::uint32_t middle = 0;
  while (middle < chunk.end() / 2) middle = chunk.after(middle);
  return {chunk.part(0, middle), chunk.part(middle, chunk.end())};
}

/// A large chunk is partitioned first. The partitions are sorted while the visitor works, fit the
/// CPU's cache better, and are freed one by one.
void visit_partitions(PartitionedRecords partitions, LocalitySorter& sorter,
                      const BlockVisitor& visit) {
  std::size_t done = 0;
  const auto next = [&]() -> Gatherer::Selection {
    while (done < partitions.count() && partitions[done].end() == 0) ++done;
    partitions.discard_before(done);
    if (done == partitions.count()) return {};
    const Spool::Chunk partition = partitions[done++];
    return {partition, sorter.sort(partition)};
  };
  Gatherer().visit_all(next, visit);
}

/// Sorted chunks on disk. There are at most as many as ranges, so a range is about one chunk.
class SortedChunks {
 public:
  SortedChunks(const common::Workspace& workspace, std::size_t chunk_bytes, LocalitySorter& sorter)
      : file_(workspace),
        chunk_bytes_(chunk_bytes),
        ranges_(std::clamp<std::size_t>(chunk_bytes / kPieceBytes, 1, kMaxRanges)),
        sorter_(sorter) {}

  bool is_full() const { return boundaries_.size() > ranges_ * ranges_; }

  /// The records have their localities for tags.
  void add(const Spool::Chunk& chunk) {
    RecordOrder order = sorter_.sort(chunk);
    for (std::size_t range = 0; range < ranges_; ++range) {
      const auto end = std::ranges::partition_point(order, [&](std::uint64_t number) {
        return (std::uint64_t{locality_in(number)} * ranges_ >> 32) <= range;
      });
      gatherer_.visit_one({chunk, {order.begin(), end}},
                          [this](const Spool::Chunk& block) { file_.append(block.bytes()); });
      boundaries_.push_back(file_.end());
      order = {end, order.end()};
    }
  }

  void drain(const BlockVisitor& visit) {
    std::string pieces;
    pieces.reserve(chunk_bytes_);
    const auto sort_and_visit = [&] {
      gatherer_.visit_one({Spool::Chunk(pieces), sorter_.sort(Spool::Chunk(pieces))}, visit);
      pieces.clear();
    };
    for (std::size_t range = 0; range < ranges_; ++range) {
      for (std::size_t piece = range; piece + 1 < boundaries_.size(); piece += ranges_) {
        const std::size_t size = boundaries_[piece + 1] - boundaries_[piece];
        if (size == 0) continue;
        if (pieces.size() + size > chunk_bytes_) sort_and_visit();
        pieces.resize(pieces.size() + size);
        file_.read_at(boundaries_[piece], std::span(pieces).last(size));
      }
      sort_and_visit();
    }
    file_.rewind(0);
    boundaries_ = {0};
  }

 private:
  static constexpr std::size_t kPieceBytes = 2 << 10;  ///< The least worth a read, on average.
  static constexpr std::size_t kMaxRanges = 256;

  common::SpillFile file_;
  std::size_t chunk_bytes_;
  std::size_t ranges_;
  LocalitySorter& sorter_;
  Gatherer gatherer_;
  std::vector<std::uint64_t> boundaries_ = {0};  ///< Around each range of each chunk.
};

}  // namespace

void drain_in_page_order(Spool& spool, const common::Workspace& workspace,
                         const LocalityOf& locality_of, const BlockVisitor& visit) {
  constexpr std::size_t kLargeChunkBytes = 4 << 20;
  constexpr unsigned kPartitionBits = 5;
  LocalitySorter sorter(spool.max_chunk_records());
  if (!spool.has_spilled()) {
    spool.drain([&](const Spool::Chunk& chunk) {
      if (chunk.end() >= kLargeChunkBytes) {
        return visit_partitions({stripes_of(chunk, workspace.threads), kPartitionBits, locality_of,
                                 PartitionedRecords::Originals::kDiscard},
                                sorter, visit);
      }
      tag_with_localities(chunk, locality_of);
      Gatherer().visit_one({chunk, sorter.sort(chunk)}, visit);
    });
    return;
  }
  SortedChunks sorted(workspace, spool.memory_bytes(), sorter);
  spool.drain([&](const Spool::Chunk& chunk) {
    tag_with_localities(chunk, locality_of);
    sorted.add(chunk);
    if (sorted.is_full()) sorted.drain(visit);
  });
  sorted.drain(visit);
}

}  // namespace linhash::batching
