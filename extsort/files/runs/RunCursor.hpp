#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "common/io/SpillFile.hpp"
#include "extsort/files/runs/SortRecord.hpp"

namespace extsort::files {

/// A stretch of a spill file. The file lasts as long as any of its ranges.
struct FileRange {
  std::shared_ptr<const common::SpillFile> file;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
};

/// Records in order, on disk.
struct Run {
  std::vector<FileRange> ranges;
  std::uint64_t size = 0;
  std::size_t longest_bytes = 0;  ///< Its longest record, as stored.
};

/// Walks a run, a segment at a time: records that lie together in memory. `Item` is SortRecord or
/// KeyBlock.
class RunCursor {
 public:
  /// A run in memory.
  explicit RunCursor(std::string_view records) : segment_(records.data(), 0), end_(records.end()) {}
  /// A run on disk, read through `buffer`, which must hold its longest record and have padding.
  /// It lets go of each range that it has read.
  RunCursor(std::vector<FileRange> ranges, std::span<char> buffer)
      : ranges_(std::move(ranges)), buffer_(buffer) {}

  /// Moves past the segment to the next: one record, and more while they cost less than
  /// `cost_bytes`. Returns false at the end. For a run on disk, earlier segments become invalid.
  template <typename Item>
  bool next_segment(std::size_t cost_bytes) {
    drop_up_to(segment_.end());
    return extend<Item>(cost_bytes) || (refill() && extend<Item>(cost_bytes));
  }

  /// Adds as many records to the segment. Returns false if the next one is not in memory.
  template <typename Item>
  bool extend(std::size_t cost_bytes) {
    const char* const end = end_;
    const char* at = segment_.end();
    if (!Item::is_whole(at, end)) return false;
    extension_ = at;
    // Each record says where the next one is, so without this their cache misses would not overlap.
    const std::size_t ahead_bytes = std::min(cost_bytes + 256, kAheadBytes);
    for (std::size_t ahead = 64; ahead < ahead_bytes; ahead += 64) __builtin_prefetch(at + ahead);
    const char* last = nullptr;
    std::size_t cost = 0;
    do {
      const Item item(at);
      __builtin_prefetch(at + kAheadBytes);
      last = at;
      at = item.end();
      cost += static_cast<std::size_t>(at - last) + kRecordOverheadBytes;
    } while (cost < cost_bytes && Item::is_whole(at, end));
    segment_ = {segment_.data(), at};
    last_ = last;
    cost_bytes_ = cost;
    return true;
  }

  std::string_view segment() const { return segment_; }
  /// Where its last record starts.
  const char* last() const { return last_; }
  /// What is left of the records that were added last, and what they all cost.
  std::string_view extension() const {
    return {std::max(extension_, segment_.data()), segment_.end()};
  }
  std::size_t cost_bytes() const { return cost_bytes_; }

  /// Removes the start of the segment.
  void drop_up_to(const char* end) { segment_ = {end, segment_.end()}; }

  bool in_memory() const { return buffer_.empty(); }

 private:
  static constexpr std::size_t kAheadBytes = 2048;

  /// Reads on after the unread bytes in the buffer. Returns false at the end of the run.
  bool refill();

  std::string_view segment_;
  const char* extension_ = nullptr;
  const char* last_ = nullptr;
  const char* end_ = nullptr;  ///< Of the bytes in memory.
  std::size_t cost_bytes_ = 0;

  std::vector<FileRange> ranges_;
  std::size_t next_range_ = 0;
  std::span<char> buffer_;
};

}  // namespace extsort::files
