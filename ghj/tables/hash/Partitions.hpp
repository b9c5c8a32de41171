#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "common/io/SpillFile.hpp"
#include "ghj/tables/hash/KeyTable.hpp"
#include "ghj/tables/hash/SpilledRows.hpp"
#include "ghj/tables/result/JoinKind.hpp"

namespace ghj::tables {

/// Where partitions go: neighbours share a file. Each may be closed once its partitions are joined.
using SpillFiles = std::span<const std::unique_ptr<common::SpillFile>>;

/// A partition that did not fit in memory, to be joined later.
struct SpilledPartition {
  BySide<SpilledRows> rows;
  bool one_hash;  ///< All its rows, on both sides, have the same hash.
  std::size_t file;
};

/// The rows of both sides, divided by hash. Partitions stay in memory for as long as they and
/// their future hash tables fit; when they do not, the largest is spilled for good.
///
///     | an output buffer for each partition and side | further pages | hash tables |
///
/// A partition on disk collects rows in its output buffers, of a page each, and writes them when
/// they fill. Its pages and blocks have the rows in the order in which they were added.
class Partitions {
 public:
  /// What `memory` needs beyond the budget, for the output buffers of a small one.
  static constexpr std::size_t kExtraBytes = 512 << 10;

  /// `memory` has the budget and kExtraBytes. Pages are sized for `expected_bytes` of rows, and
  /// at most `max_page_bytes`.
  Partitions(std::span<char> memory, SpillFiles files, std::uint64_t expected_bytes,
             std::size_t max_page_bytes);

  std::size_t count() const { return partitions_.size(); }
  std::size_t partition_of(std::uint64_t hash) const { return hash >> shift_; }

  /// Threads may call it at once. After `place_tables`, only rows of partitions on disk may come.
  void add(Side side, std::span<const HashedRow> rows, common::Buffer& scratch);

  /// An empty table for the rows of `side` of each partition in memory. The others' have no slots.
  std::vector<KeyTable> place_tables(Side side);
  /// The rows that one side of a partition has in memory.
  std::vector<std::string_view> pages(std::size_t partition, Side side) const;

  /// Writes what is left of the partitions on disk, and returns them.
  std::vector<SpilledPartition> finish();

 private:
  struct PartitionSide {
    char* buffer;         ///< The output buffer, which is also its first page in memory.
    char* page = buffer;  ///< Being filled, up to `end`. It has room up to `limit`.
    char* end = buffer;
    char* limit;
    std::uint64_t rows = 0;  ///< In memory, as are `bytes`.
    std::uint64_t bytes = 0;
    std::vector<std::span<char>> full_pages;
    SpilledRows spilled;

    bool has_room(std::size_t row_bytes) const {
      return row_bytes <= static_cast<std::size_t>(limit - end);
    }
    /// The page must have room.
    void append(std::string_view row);
  };
  struct Partition {
    BySide<PartitionSide> sides;
    std::size_t file;
    bool on_disk = false;
    std::uint64_t all_hash_bits = ~std::uint64_t{0};  ///< The AND and the OR of its hashes.
    std::uint64_t any_hash_bits = 0;
  };

  std::size_t pages_for(std::size_t row_bytes) const;
  void start_page(PartitionSide& part, char* page, std::size_t pages) const;
  /// Starts a new page in memory, with room for a row, or else evicts a partition.
  void grow_or_evict(Partition& partition, PartitionSide& part, std::size_t row_bytes);
  /// Empties an output buffer. `lock` is released during the write, so other threads may fill the
  /// buffer again before this returns.
  void flush_buffer(PartitionSide& part, std::unique_lock<std::mutex>& lock,
                    common::Buffer& scratch) const;
  char* allocate(std::size_t pages);
  /// Whether the rows, their tables and `more_bytes` of untouched pages fit.
  bool fits(std::size_t more_bytes) const;
  void evict_largest();
  void evict(Partition& partition);
  void write_pages(PartitionSide& part);

  std::span<char> memory_;
  std::size_t page_bytes_;
  int shift_;
  /// Guards all below during `add`. Lock order: this one, then a spill file's own, which an
  /// eviction takes. No other lock of the join is held with it.
  std::mutex mutex_;
  std::vector<Partition> partitions_;
  std::size_t used_bytes_ = 0;  ///< From the start of `memory_`, with the free pages.
  std::vector<char*> free_pages_;
};

}  // namespace ghj::tables
