#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string_view>

#include "common/Error.hpp"
#include "common/system/Buffer.hpp"
#include "extsort/files/runs/SortRecord.hpp"

namespace extsort::files {

/// Builds records, one after another, until they cost `limit_bytes`.
class RecordBatch {
 public:
  explicit RecordBatch(std::size_t limit_bytes) : limit_bytes_(limit_bytes) {}

  void clear() {
    bytes_.reset(limit_bytes_);
    bytes_.room_for(limit_bytes_ + limit_bytes_ / 8);
    count_ = 0;
  }

  /// Adds a record. `write_key` appends its key to the Buffer that it is given. Padding must
  /// follow `text`.
  template <typename WriteKey>
  void add(std::string_view text, WriteKey write_key) {
    const std::size_t start = bytes_.size();
    bytes_.end_at(bytes_.room_for(SortRecord::kShortHeaderBytes) + SortRecord::kShortHeaderBytes);
    write_key(bytes_);
    const std::size_t key_size = bytes_.size() - start - SortRecord::kShortHeaderBytes;
    const std::size_t size = key_size + text.size();
    char* end = bytes_.room_for(SortRecord::kLongHeaderBytes + text.size());
    char* header = bytes_.data() + start;
    if (size < SortRecord::kLongMark) [[likely]] {
      header[0] = static_cast<char>(size);
      header[1] = static_cast<char>(key_size);
    } else {
      end = lengthen_header(header, key_size, size);
    }
    bytes_.end_at(common::copy_padded(end, text));
    ++count_;
  }

  /// The same for a record without a key.
  void add(std::string_view text) {
    if (text.size() >= SortRecord::kLongMark) [[unlikely]]
      return add(text, [](common::Buffer&) {});
    char* const header = bytes_.room_for(SortRecord::kShortHeaderBytes + text.size());
    bytes_.end_at(header + SortRecord::kShortHeaderBytes + text.size());
    ++count_;
    common::store(header, static_cast<std::uint16_t>(text.size()));
    common::copy_padded(header + SortRecord::kShortHeaderBytes, text);
  }

  bool full() const { return cost_bytes() >= limit_bytes_; }
  std::size_t cost_bytes() const { return bytes_.size() + count_ * kRecordOverheadBytes; }
  std::size_t count() const { return count_; }
  std::string_view records() const { return bytes_.view(); }

 private:
  /// Returns the new end of the key.
  static char* lengthen_header(char* header, std::size_t key_size, std::size_t size) {
    if (size > std::numeric_limits<std::uint32_t>::max()) {
      throw common::InputError("the keys of one line pass 4 GiB; use fewer keys");
    }
    std::memmove(header + SortRecord::kLongHeaderBytes, header + SortRecord::kShortHeaderBytes,
                 key_size);
    return SortRecord::write_long_header(header, size, key_size) + key_size;
  }

  std::size_t limit_bytes_;
  common::Buffer bytes_;
  std::size_t count_ = 0;
};

}  // namespace extsort::files
