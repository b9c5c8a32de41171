#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

#include "common/bytes/Bytes.hpp"
#include "common/system/Buffer.hpp"

namespace ghj::tables {

/// Stands between the values of a key of several columns. UTF-8 never uses this byte.
inline constexpr char kKeyPartSeparator = '\xFF';

/// Replaces `parts` with the values of `key`, split at kKeyPartSeparator.
inline void split_key(std::string_view key, std::vector<std::string_view>& parts) {
  for (parts.clear();; key.remove_prefix(parts.back().size() + 1)) {
    parts.push_back(key.substr(0, key.find(kKeyPartSeparator)));
    if (parts.back().size() == key.size()) return;
  }
}

/// A row as the join holds it, in memory and on disk alike: a Layout and a body. The Layout's four
/// numbers take a byte each if the body is shorter than 255 bytes; otherwise the byte 255 comes
/// first and they take four each. Padding follows any sequence of rows (see common::Buffer).
///
///     | key | number | spelling | text |
///
/// Most bodies have only the key and the text. The spelling ends in kKeyPartSeparator, and is there
/// only if it differs from the key; the number comes with it, or if the join needs it.
class Row {
 public:
  /// Offsets in the body. The text runs to its end, and the key may lie inside the text.
  struct Layout {
    std::uint32_t size;
    std::uint32_t key_begin;
    std::uint32_t key_size;
    std::uint32_t text_begin;
  };

  static constexpr std::size_t kShortHeaderBytes = 4;
  static constexpr std::size_t kLongHeaderBytes = 1 + sizeof(Layout);
  /// Of `key_bytes`. With the longest text, the body is still under 4 GiB.
  static constexpr std::size_t kMaxKeyBytes = std::size_t{3} << 30;

  explicit Row(const char* start) : start_(start), body_(start + kShortHeaderBytes) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(start);
    layout_ = {bytes[0], bytes[1], bytes[2], bytes[3]};
    if (bytes[0] == kLongMark) [[unlikely]] {
      layout_ = common::load<Layout>(start + 1);
      body_ = start + kLongHeaderBytes;
    }
  }

  /// Completes a row whose body has been written kShortHeaderBytes after `start`, moving the body
  /// if it needs a long header. Returns the row's end.
  static char* write_header(char* start, const Layout& layout) {
    if (layout.size < kLongMark) [[likely]] {
      common::store(start, layout.size | layout.key_begin << 8 | layout.key_size << 16 |
                               layout.text_begin << 24);
      return start + kShortHeaderBytes + layout.size;
    }
    std::memmove(start + kLongHeaderBytes, start + kShortHeaderBytes, layout.size);
    start[0] = static_cast<char>(kLongMark);
    common::store(start + 1, layout);
    return start + kLongHeaderBytes + layout.size;
  }

  /// What is compared: the spelling, unless it has been folded or typed (see KeyEncoder.hpp).
  std::string_view key() const { return {body_ + layout_.key_begin, layout_.key_size}; }
  /// The values of the key columns, without quotes.
  std::string_view spelling() const {
    const std::size_t begin = layout_.key_size + sizeof(std::uint64_t);
    if (layout_.text_begin <= begin) return key();
    return {body_ + begin, layout_.text_begin - begin - 1};
  }
  /// Where the row starts in its table, if the join numbers its rows (see TableKeys::Numbering).
  std::uint64_t number() const { return common::load<std::uint64_t>(body_ + layout_.key_size); }
  /// What the row contributes to the result (see ResultLayout.hpp).
  std::string_view text() const {
    return {body_ + layout_.text_begin, layout_.size - layout_.text_begin};
  }

  /// The size of the key, with any number and spelling.
  std::uint32_t key_bytes() const { return std::max(layout_.key_size, layout_.text_begin); }
  /// Appends a Row that has only those.
  void append_without_text(common::Buffer& rows) const {
    const std::uint32_t size = key_bytes();
    char* start = rows.room_for(kLongHeaderBytes + size);
    common::copy_padded(start + kShortHeaderBytes, {key().data(), size});
    rows.end_at(write_header(start, {size, 0, layout_.key_size, size}));
  }

  const char* start() const { return start_; }
  const char* end() const { return body_ + layout_.size; }
  std::string_view stored() const { return {start_, end()}; }

 private:
  static constexpr std::uint32_t kLongMark = 255;

  const char* start_;
  const char* body_;
  Layout layout_;
};

template <typename Visit>
void for_each_row(std::string_view rows, Visit visit) {
  for (const char* at = rows.begin(); at < rows.end();) {
    const Row row(at);
    at = row.end();
    visit(row);
  }
}

}  // namespace ghj::tables
