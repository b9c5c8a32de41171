#include "linhash/index/batch/PageOrder.hpp"

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "common/system/Background.hpp"
#include "linhash/index/batch/RecordOrder.hpp"

namespace linhash::index {
namespace {

using common::Spool;
using Chunk = Spool::Chunk;
using LocalityOf = std::function<std::uint32_t(const Spool::Record&)>;
using Visit = std::function<void(const Chunk&)>;

/// Fills `block` with the first records of `order`, and returns the rest of that.
RecordOrder gather(const Chunk& chunk, RecordOrder order, std::string& block) {
  constexpr std::size_t kBlockBytes = 1 << 20;
  constexpr std::size_t kPrefetchDistance = 16;
  block.clear();
  for (; !order.empty() && block.size() < kBlockBytes; order = order.subspan(1)) {
    chunk.prefetch(offset_of(order[std::min(kPrefetchDistance, order.size() - 1)]));
    block += chunk.raw_at(offset_of(order[0]));
  }
  return order;
}

class ChunkSorter {
 public:
  ChunkSorter(std::size_t max_records, const LocalityOf& locality_of)
      : sorter_(max_records), locality_of_(locality_of) {}

  /// Valid until the next call.
  RecordOrder sort(const Chunk& chunk) { return sorter_.sort(chunk, locality_of_); }

  /// Gathering is all cache misses, so another thread does it, one block ahead.
  void visit_blocks(const Chunk& chunk, RecordOrder order, const Visit& visit) {
    for (order = gather(chunk, order, block_); !order.empty(); block_.swap(next_block_)) {
      common::Background gathering([&] { order = gather(chunk, order, next_block_); });
      visit(Chunk(block_));
      gathering.finish();
    }
    if (!block_.empty()) visit(Chunk(block_));
  }

 private:
  RecordSorter sorter_;
  const LocalityOf& locality_of_;
  std::string block_;
  std::string next_block_;
};

/// Sorted chunks on disk. There are at most as many as ranges, so a range is about one chunk.
class Runs {
 public:
  Runs(const common::Workspace& workspace, std::size_t chunk_bytes, ChunkSorter& sorter)
      : file_(workspace),
        chunk_bytes_(chunk_bytes),
        ranges_(std::clamp<std::size_t>(chunk_bytes / kPieceBytes, 1, kMaxRanges)),
        sorter_(sorter) {}

  bool is_full() const { return cuts_.size() > ranges_ * ranges_; }

  void add(const Chunk& chunk) {
    RecordOrder order = sorter_.sort(chunk);
    for (std::size_t range = 0; range < ranges_; ++range) {
      const auto end = std::ranges::partition_point(order, [&](std::uint64_t number) {
        return (std::uint64_t{locality_in(number)} * ranges_ >> 32) <= range;
      });
      sorter_.visit_blocks(chunk, {order.begin(), end},
                           [this](const Chunk& block) { file_.append(block.bytes()); });
      cuts_.push_back(file_.end());
      order = {end, order.end()};
    }
  }

  void drain(const Visit& visit) {
    std::string pieces;
    pieces.reserve(chunk_bytes_);
    const auto pass_on = [&] {
      sorter_.visit_blocks(Chunk(pieces), sorter_.sort(Chunk(pieces)), visit);
      pieces.clear();
    };
    for (std::size_t range = 0; range < ranges_; ++range) {
      for (std::size_t piece = range; piece + 1 < cuts_.size(); piece += ranges_) {
        const std::size_t size = cuts_[piece + 1] - cuts_[piece];
        if (size == 0) continue;
        if (pieces.size() + size > chunk_bytes_) pass_on();
        pieces.resize(pieces.size() + size);
        file_.read_at(cuts_[piece], std::span(pieces).last(size));
      }
      pass_on();
    }
    file_.rewind(0);
    cuts_ = {0};
  }

 private:
  static constexpr std::size_t kPieceBytes = 2 << 10;  ///< The least worth a read, on average.
  static constexpr std::size_t kMaxRanges = 256;

  common::SpillFile file_;
  std::size_t chunk_bytes_;
  std::size_t ranges_;
  ChunkSorter& sorter_;
  std::vector<std::uint64_t> cuts_ = {0};  ///< Around each range of each run.
};

}  // namespace

void drain_in_page_order(Spool& spool, const common::Workspace& workspace,
                         const LocalityOf& locality_of, const Visit& visit) {
  ChunkSorter sorter(spool.max_chunk_records(), locality_of);
  if (!spool.has_spilled()) {
    spool.drain([&](const Chunk& chunk) { sorter.visit_blocks(chunk, sorter.sort(chunk), visit); });
    return;
  }
  Runs runs(workspace, spool.memory_bytes(), sorter);
  spool.drain([&](const Chunk& chunk) {
    runs.add(chunk);
    if (runs.is_full()) runs.drain(visit);
  });
  runs.drain(visit);
}

}  // namespace linhash::index
