#pragma once

#include <cstdint>
#include <string_view>

#include "common/io/SpillFile.hpp"
#include "common/system/Buffer.hpp"
#include "extsort/files/Record.hpp"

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
  bool next_segment(std::size_t cost_bytes);

  std::string_view segment() const { return segment_; }
  Record last() const { return Record(last_); }
  /// What the segment cost when it was whole.
  std::size_t cost_bytes() const { return cost_bytes_; }

  /// Removes the leading records that satisfy `wanted` from the segment, and returns them.
  template <typename Predicate>
  std::string_view take_while(Predicate wanted) {
    const char* at = segment_.begin();
    while (at < segment_.end() && wanted(Record(at))) at = Record(at).end();
    const std::string_view taken(segment_.begin(), at);
    segment_.remove_prefix(taken.size());
    return taken;
  }

  bool in_memory() const { return file_ == nullptr; }

 private:
  void refill();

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
