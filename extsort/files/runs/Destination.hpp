#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <utility>

#include "common/system/Buffer.hpp"
#include "common/system/Pipeline.hpp"
#include "extsort/files/runs/SortRecord.hpp"

namespace extsort::files {

/// Where ordered records go: as text to the output, or as they are to a spill file.
struct Destination {
  std::function<void(std::string_view)> write;
  std::optional<char> terminator;  ///< Set for text.
};

/// Gathers records for a Destination, and writes them when it is this task's turn.
class RecordWriter {
 public:
  /// Up to `limit_bytes` gather in `buffer` without waiting for the turn.
  RecordWriter(const Destination& destination, common::Turn& turn, common::Buffer& buffer,
               std::size_t limit_bytes)
      : destination_(destination),
        turn_(turn),
        begin_(buffer.room_for(limit_bytes)),
        end_(begin_ + limit_bytes),
        as_text_(destination.terminator.has_value()),
        terminator_(destination.terminator.value_or(0)) {}

  void add(const SortRecord& record) {
    if (!as_text_) return put(record.stored());
    for (std::uint32_t copies = record.copies(); copies > 0; --copies) put(record.text());
  }

  /// Adds a stretch of records.
  void add_all(std::string_view records) {
    for (const char* at = records.begin(); at < records.end(); at = SortRecord(at).end()) {
      add(SortRecord(at));
    }
  }

  void flush() {
    turn_.wait();
    destination_.write({begin_, at_});
    at_ = begin_;
  }

 private:
  void put(std::string_view bytes) {
    if (bytes.size() >= static_cast<std::size_t>(end_ - at_)) [[unlikely]] {
      flush();
      if (bytes.size() >= static_cast<std::size_t>(end_ - at_)) {
        destination_.write(std::exchange(bytes, bytes.substr(0, 0)));
      }
    }
    char* const end = common::copy_padded(at_, bytes);
    *end = terminator_;
    at_ = end + (as_text_ ? 1 : 0);
  }

  const Destination& destination_;
  common::Turn& turn_;
  char* begin_;
  char* at_ = begin_;
  char* end_;
  bool as_text_;
  char terminator_;
};

}  // namespace extsort::files
