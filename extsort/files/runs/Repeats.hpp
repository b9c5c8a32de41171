#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <shared_mutex>
#include <span>
#include <string_view>

#include "common/system/Region.hpp"
#include "extsort/files/runs/BatchSorter.hpp"

namespace extsort::files {

/// Spares the sort those records that it already has in memory. A hash table finds the earlier
/// record, and the repeat is only counted; under a unique Order it is just dropped.
///
/// A repeat that it misses is sorted like any record, so the table may be lossy, and it gives up
/// for some runs when repeats prove too rare. Any thread may `sort` and `remember`; the
/// other calls are made one at a time.
class Repeats {
 public:
  /// What a thread keeps between its batches.
  struct Scratch {
    std::optional<std::size_t> tally;
    common::Buffer counted;
  };

  Repeats(const Order& order, std::size_t threads);

  /// Sorts those of `records` that are not repeats in the empty `sorter`, each only once. It may
  /// then point into `scratch`.
  void sort(std::string_view records, BatchSorter& sorter, Scratch& scratch);

  /// Returns whether `count` more records are to be remembered. They will end at `end_offset` of
  /// `memory`, and the table may take all that is left of `limit_bytes`.
  bool make_room(std::size_t count, char* memory, std::size_t end_offset, std::size_t limit_bytes);
  /// `records` lie in that memory, and stay until `forget`.
  void remember(std::string_view records);
  /// Writes the counts into the records, and starts afresh.
  void forget();

  bool is_on() const { return is_on_; }
  /// The most memory that it takes until the next `make_room`.
  std::size_t held_bytes() const { return held_bytes_; }

 private:
  /// A hash in the high half, and the record's offset plus one in the low; 0 if it is empty.
  using Slot = std::uint64_t;

  /// A count of repeats for each slot. Threads that counted in the records themselves would keep
  /// taking them from each other's caches, so each has a tally, or shares one with few others.
  struct Tally {
    std::uint32_t* data() const { return reinterpret_cast<std::uint32_t*>(counts.data()); }

    std::mutex mutex;
    common::Region counts;
  };

  std::span<Slot> slots() const {
    return {reinterpret_cast<Slot*>(table_.data()), table_.size() / sizeof(Slot)};
  }
  /// Gives `sorter` the records that it does not find, and returns how many it found.
  std::size_t sift(std::string_view records, BatchSorter& sorter, std::uint32_t* counts) const;
  /// Switches off if too few of the last records were repeats.
  void judge(std::size_t records, std::size_t repeats);
  /// Writes the counts into the records, and moves to a table of so many slots, or to none.
  void resize(std::size_t slot_count);

  Order order_;
  bool is_allowed_;
  std::atomic<bool> is_on_ = is_allowed_;
  std::size_t runs_in_vain_ = 0;
  std::size_t held_bytes_ = 0;
  std::size_t promised_ = 0;  ///< Records that `make_room` has agreed to.

  std::shared_mutex resizing_;  ///< Held, shared, by all that use the table.
  char* memory_ = nullptr;
  common::Region table_;
  std::array<Tally, 4> tallies_;
  std::size_t used_tallies_;
  std::atomic<std::size_t> next_tally_ = 0;

  std::mutex judging_;
  double due_share_ = 0;       ///< Of the records, so many should be repeats.
  double due_ = 0;             ///< Repeats that should have come of late,
  std::uint64_t found_ = 0;    ///< those that did,
  std::uint64_t counted_ = 0;  ///< and all of this run.
};

}  // namespace extsort::files
