#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "common/system/Region.hpp"
#include "extsort/files/runs/BatchSorter.hpp"

namespace extsort::files {

/// Spares the sort those records that it already has in memory. A hash table finds the earlier
/// record, whose count of copies goes up; under a unique Order the repeat is just dropped.
///
/// A repeat that it misses is sorted like any record, so the table may be lossy, and it gives up
/// for the rest of a run when repeats prove too rare. Threads may `sort` at any time. They
/// take turns at the table, which is some 10 ns a record.
class Repeats {
 public:
  /// A record on its way through `sort`.
  struct Search {
    std::uint32_t hash;
    std::uint32_t offset;  ///< In its batch.
    std::uint32_t found;   ///< See Slot::place.
  };
  /// What a thread needs.
  struct Scratch {
    std::vector<Search> searches;
    common::Buffer counted;
  };

  explicit Repeats(const Order& order);

  /// Sorts those of `records` that are not repeats in the empty `sorter`, each only once. It may
  /// then point into `scratch`.
  void sort(std::string_view records, BatchSorter& sorter, Scratch& scratch);

  /// Returns whether `count` more records are to be remembered. They will end at `end_offset` of
  /// the memory, and the table may take all that is left of `limit_bytes`.
  bool make_room(std::size_t count, std::size_t end_offset, std::size_t limit_bytes);
  /// `records` lie in `memory`, and stay until `forget`.
  void remember(char* memory, std::string_view records);
  /// Starts afresh. The counts of copies do not change after this.
  void forget();

  bool is_on() const { return is_on_; }
  /// The most memory that it may take until the next `make_room`.
  std::size_t held_bytes() const { return held_bytes_; }

 private:
  struct Slot {
    std::uint32_t hash;
    std::uint32_t place;  ///< The record's offset plus one; 0 if the slot is empty.
  };

  std::span<Slot> slots() const {
    return {reinterpret_cast<Slot*>(table_.data()), table_.size() / sizeof(Slot)};
  }
  /// The slot that has `hash`, or else an empty one, or else another one near its own.
  static Slot& slot_for(std::span<Slot> slots, std::uint32_t hash);
  void sift(std::string_view records, BatchSorter& sorter, std::vector<Search>& searches);
  /// Rewrites the sorted records with long headers, in which equal neighbours are counted.
  void count_copies(BatchSorter& sorter, common::Buffer& counted) const;
  /// Clears `found` for the records that are no repeats, and returns how many others there are.
  std::size_t count_repeats(const char* records, std::span<Search> searches);
  void grow(std::size_t count);
  void reset(bool on);

  Order order_;
  std::atomic<bool> is_on_ = false;
  std::atomic<std::size_t> held_bytes_ = 0;

  std::mutex mutex_;
  char* memory_ = nullptr;
  common::Region table_;
  std::size_t promised_ = 0;  ///< Records that `make_room` has agreed to.
  double due_share_ = 0;      ///< Of the records, so many should be repeats.
  double due_ = 0;            ///< Repeats that should have come of late.
  std::size_t found_ = 0;     ///< And those that did.
};

}  // namespace extsort::files
