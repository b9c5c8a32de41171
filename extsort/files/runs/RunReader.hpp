#pragma once

#include <cstdint>
#include <string_view>

#include "common/io/SpillFile.hpp"
#include "common/system/Buffer.hpp"
#include "extsort/files/runs/Record.hpp"

namespace extsort::files {

/// Records in order, in a spill file.
struct Run {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::size_t longest_bytes = 0;  ///< Its longest record, as stored.
};

/// Walks a run, a segment at a time: a few records that lie together in memory.
class RunReader {
 public:
  /// A run in memory.
  explicit RunReader(std::string_view records) : segment_(records.data(), 0), end_(records.end()) {}
  /// A run on disk, read `read_bytes` at a time, which must hold its longest record.
  RunReader(const common::SpillFile& file, const Run& run, std::size_t read_bytes)
      : file_(&file), unread_(run), read_bytes_(read_bytes) {}

  /// Moves past the segment to the next: one record, and more while they cost less than
  /// `cost_bytes`. Returns false at the end. For a run on disk, earlier segments become invalid.
  template <typename Item>
  bool next_segment(std::size_t cost_bytes) {
    drop_up_to(segment_.end());
    if (!Item::is_whole(segment_.data(), end_) && !refill()) return false;
    const char* const end = end_;
    const char* at = segment_.data();
    const char* last = nullptr;
    std::size_t cost = 0;
    do {
      const Item item(at);
      __builtin_prefetch(at + 1024);
      last = at;
      at = item.end();
      cost += item.stored_size() + kRecordOverheadBytes;
    } while (cost < cost_bytes && Item::is_whole(at, end));
    segment_ = {segment_.data(), at};
    last_ = last;
    cost_bytes_ = cost;
    return true;
  }

  std::string_view segment() const { return segment_; }
  /// Where its last record starts.
  const char* last() const { return last_; }
  /// What the segment cost when it was whole.
  std::size_t cost_bytes() const { return cost_bytes_; }

  /// Removes the start of the segment.
  void drop_up_to(const char* end) { segment_ = {end, segment_.end()}; }

  bool in_memory() const { return file_ == nullptr; }

 private:
  /// Reads on after the unread bytes in the buffer. Returns false at the end of the run.
  bool refill();

  std::string_view segment_;
  const char* last_ = nullptr;
  const char* end_ = nullptr;  ///< Of the bytes in memory.
  std::size_t cost_bytes_ = 0;

  const common::SpillFile* file_ = nullptr;
  Run unread_;
  std::size_t read_bytes_ = 0;
  common::Buffer buffer_;
};

}  // namespace extsort::files
