#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

#include "common/keys/Bytes.hpp"

namespace ghj::tables {

/// Stands between the values of a key of several columns. UTF-8 never uses this byte.
inline constexpr char kKeyPartSeparator = '\xFF';

/// A row as the join holds it, in memory and on disk alike: a Layout and a body. The Layout's four
/// numbers take a byte each if the body is shorter than 255 bytes; otherwise the byte 255 comes
/// first and they take four each. Padding follows any stretch of rows (see common::Buffer).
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

  /// The values of the key columns, without quotes.
  std::string_view key() const { return {body_ + layout_.key_begin, layout_.key_size}; }
  /// What the row gives to the output: all of a left row; of a right row, each field that is not
  /// a key, after a separator.
  std::string_view text() const {
    return {body_ + layout_.text_begin, layout_.size - layout_.text_begin};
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

struct HashedRow {
  const char* start;
  std::uint64_t hash;
};

}  // namespace ghj::tables
