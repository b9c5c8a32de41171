#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "common/system/Buffer.hpp"
#include "extsort/files/runs/Prefix.hpp"
#include "extsort/files/runs/SortRecord.hpp"

namespace extsort::files {

/// Sorts a batch of records that fits in the processor's cache, without moving them.
///
/// Each record gets a 64-bit entry: a prefix of its key (see Prefix.hpp), and its position in the
/// batch. Sorting the entries as integers is stable. Records whose prefixes tie are sorted again on
/// later bytes.
class BatchSorter {
 public:
  explicit BatchSorter(const Order& order) : order_(order) {}

  void clear() {
    records_.clear();
    stretch_ends_.clear();
    stored_bytes_ = longest_bytes_ = 0;
  }
  /// Adds a stretch of records, which must stay where it is.
  void add(std::string_view records);
  /// The same, but only those that come before the compared bytes `bound`.
  void add_before(std::string_view bound, std::string_view records);
  void add(const SortRecord& record) {
    records_.push_back(record.start());
    stored_bytes_ += record.stored_size();
    longest_bytes_ = std::max(longest_bytes_, record.stored_size());
  }

  std::size_t added() const { return records_.size(); }

  /// Orders the records, and drops those that the Order does not want.
  void sort();
  /// Takes the place of `sort` for stretches that are each in order, and not empty. Where stretches
  /// hardly overlap, as those of nearly sorted input, it merges just the overlaps.
  void merge();
  /// Takes the place of `sort` for records that need neither.
  void keep_order();
  /// Drops all but the first `count` of the ordered records.
  void keep_first(std::uint64_t count);

  /// Calls `visit` for each record, in order.
  template <typename Visit>
  void for_each(Visit visit) const {
    visit_records(entries_,
                  [&visit](std::uint64_t /*entry*/, const SortRecord& record) { visit(record); });
  }

  /// The number and stored size of what `for_each` visits, and the size of the longest record
  /// added.
  std::size_t count() const { return entries_.size(); }
  std::size_t stored_bytes() const { return stored_bytes_; }
  std::size_t longest_bytes() const { return longest_bytes_; }

 private:
  /// Entries whose records agree in their first `depth` bytes, and stand in input order.
  struct Group {
    std::span<std::uint64_t> entries;
    std::size_t depth;
  };

  template <typename Entries, typename Visit>
  [[gnu::always_inline]] void visit_records(Entries& entries, Visit visit) const {
    constexpr std::size_t kAhead = 16;
    const std::span all(entries);
    const char* const* const records = records_.data();
    const std::uint64_t mask = position_mask_;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (i + kAhead < all.size()) {
        const char* const later = records[all[i + kAhead] & mask];
        __builtin_prefetch(later);
        __builtin_prefetch(later + 63);
      }
      visit(all[i], SortRecord(records[all[i] & mask]));
    }
  }

  std::string_view bytes_of(std::uint64_t entry) const {
    return SortRecord(records_[entry & position_mask_]).compared_bytes(order_);
  }
  /// The ranges of the group's bytes from its depth on, or from further on if its records share
  /// much.
  ByteRanges find_ranges(const Group& group) const;
  void sort_group(const Group& group);
  /// Where keys differ early, as hashes do, their bytes serve as prefixes as they stand, which
  /// spares finding their ranges. Returns false, with the entries still in input order, where they
  /// do not.
  bool sort_by_plain_prefixes();
  /// Sorts entries that have their prefixes. Those that tie agree up to `depth`.
  void sort_entries(std::span<std::uint64_t> entries, std::size_t depth);
  void sort_by_comparing(const Group& group) const;
  /// For a KeyOrder, sorts the records whose keys have the same head.
  void break_ties(const KeyOrder& keys);
  void drop_duplicates();
  void count_stored_bytes();

  Order order_;
  std::vector<const char*> records_;
  std::vector<std::size_t> stretch_ends_;  ///< In `records_`.
  std::vector<std::uint64_t> entries_;
  std::uint64_t position_mask_ = 0;
  std::vector<Group> unsorted_;
  common::Buffer scratch_;
  std::size_t stored_bytes_ = 0;
  std::size_t longest_bytes_ = 0;
};

}  // namespace extsort::files
