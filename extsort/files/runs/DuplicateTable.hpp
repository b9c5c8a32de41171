#pragma once

#include <cstdint>
#include <deque>
#include <mutex>
#include <shared_mutex>
#include <span>
#include <string_view>

#include "common/system/Region.hpp"
#include "extsort/files/runs/BatchSorter.hpp"

namespace extsort::files {

/// A hash table of records in memory, which counts their duplicates. It uses linear probing, and
/// is lossy: a record that finds no slot near its own is left out.
///
/// Any thread may call `insert` and `probe`; the other calls are made one at a time. `resizing_` is
/// locked before a Counters' mutex.
class DuplicateTable {
 public:
  /// Under a unique Order, duplicates are not counted.
  DuplicateTable(const Order& order, std::size_t threads);

  /// The most memory that it takes to grow for so many records, and to hold them.
  std::size_t bytes_for(std::size_t records) const;
  /// Grows for so many records in all, which will lie in the first 4 GiB of `memory`.
  void reserve(std::size_t records, char* memory);
  /// Adds the counts to the records' copies, and frees the table.
  void clear() { resize(0); }

  /// `records` must stay where they are until `clear`.
  void insert(std::string_view records);

  /// Counts those of `records` that are in the table, and returns their number. It adds the others
  /// to `misses`.
  std::size_t probe(std::string_view records, BatchSorter& misses, std::size_t thread);

 private:
  /// A hash in the high half, and the record's offset plus one in the low; 0 if it is empty.
  using Slot = std::uint64_t;

  /// A count for each slot. Threads that counted in the records themselves would keep taking them
  /// from each other's caches, so each thread has its own, or shares them with few others.
  struct Counters {
    std::uint32_t* data() const { return reinterpret_cast<std::uint32_t*>(memory.data()); }

    std::mutex mutex;
    common::Region memory;
  };

  std::span<Slot> slots() const {
    return {reinterpret_cast<Slot*>(table_.data()), table_.size() / sizeof(Slot)};
  }
  std::size_t probe_and_count(std::string_view records, BatchSorter& misses,
                              std::uint32_t* counts) const;
  /// Adds the counts to the records' copies, and moves to a table of so many slots, or to none.
  void resize(std::size_t slot_count);

  Order order_;
  std::shared_mutex resizing_;  ///< Held, shared, by all that use the table.
  char* memory_ = nullptr;
  common::Region table_;
  std::deque<Counters> counters_;
};

}  // namespace extsort::files
