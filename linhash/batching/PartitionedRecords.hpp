#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/system/Region.hpp"
#include "linhash/batching/RecordOrder.hpp"
#include "linhash/batching/SpentMemory.hpp"
#include "linhash/batching/Spool.hpp"

namespace linhash::batching {

/// A copy of some records, partitioned by the high bits of their localities. Each partition keeps
/// the old order.
class PartitionedRecords {
 public:
  enum class Originals { kKeep, kDiscard };

  /// `stripes` follow one another in a Spool, and each gets a thread. The tag of every record, and
  /// of its copy, becomes its locality. There are 2^`bits` partitions, and at least two.
  PartitionedRecords(std::span<const Spool::Chunk> stripes, unsigned bits,
                     const LocalityOf& locality_of, Originals originals);

  std::size_t count() const { return starts_.size() - 1; }
  Spool::Chunk operator[](std::size_t partition) const {
    return Spool::Chunk(copy_.bytes()).part(starts_[partition], starts_[partition + 1]);
  }
  /// The partitions before this one are no longer needed. It must not go down from call to call.
  void discard_before(std::size_t partition) {
    spent_.discard_before(copy_.data() + starts_[partition]);
  }

 private:
  common::Region copy_;
  SpentMemory spent_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace linhash::batching
