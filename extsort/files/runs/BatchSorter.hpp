#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "extsort/files/runs/Record.hpp"

namespace extsort::files {

/// Sorts a batch of records that fits in the processor's cache, without moving them.
///
/// Each record gets a 64-bit entry: five bytes of its key, how many of those exist, and its
/// position in the batch. Sorting the entries as integers is stable, and vector instructions can
/// do it. Records whose entries tie are sorted again on later bytes. Bytes that all the records in
/// question share are skipped, in the same pass that loads the next five.
class BatchSorter {
 public:
  static constexpr int kPositionBits = 21;
  static constexpr std::size_t kMaxRecords = std::size_t{1} << kPositionBits;

  explicit BatchSorter(const Order& order) : order_(order) {}

  void clear() {
    records_.clear();
    stored_bytes_ = longest_bytes_ = 0;
  }
  /// Adds a stretch of records, which must stay where it is.
  void add(std::string_view records);
  /// The same, but only those that come before the compared bytes `bound`.
  void add_before(std::string_view bound, std::string_view records);

  /// Orders the records, and drops those that the Order does not want.
  void sort();
  /// Takes the place of `sort` for records that need neither.
  void keep_order();
  /// Drops all but the first `count` of the ordered records.
  void keep_first(std::uint64_t count);

  /// Calls `visit` for each record, in order.
  template <typename Visit>
  void for_each(Visit visit) const {
    constexpr std::size_t kAhead = 16;
    const std::span<const std::uint64_t> entries = entries_;
    const char* const* records = records_.data();
    for (std::size_t i = 0; i < entries.size(); ++i) {
      if (i + kAhead < entries.size()) {
        __builtin_prefetch(records[entries[i + kAhead] % kMaxRecords]);
      }
      visit(Record(records[entries[i] % kMaxRecords]));
    }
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

  Record record_of(std::uint64_t entry) const { return Record(records_[entry % kMaxRecords]); }
  std::string_view bytes_of(std::uint64_t entry, std::size_t depth) const;
  /// How many bytes after its depth the group's records share at most, going by a few of them.
  std::size_t guess_shared_bytes(const Group& group) const;
  /// Gives each entry the prefix that follows `shared` further bytes, and returns how many of those
  /// the records really share. If that is fewer, the prefixes are of no use.
  std::size_t load_prefixes(const Group& group, std::size_t shared) const;
  void sort_group(Group group);
  void insertion_sort(const Group& group) const;
  /// For a KeyOrder, sorts the records whose keys have the same head.
  void settle_heads(const KeyOrder& keys);
  void drop_repeats();
  void count_stored_bytes();

  Order order_;
  std::vector<const char*> records_;
  std::vector<std::uint64_t> entries_;
  std::vector<Group> unsorted_;
  std::size_t stored_bytes_ = 0;
  std::size_t longest_bytes_ = 0;
};

}  // namespace extsort::files
