#pragma once

#include <cstdint>
#include <cstring>
#include <limits>
#include <string_view>

#include "common/bytes/Bytes.hpp"

namespace extsort::files {

/// An order of keys that their bytes do not wholly tell.
class KeyOrder {
 public:
  /// Negative if `a` comes first, 0 if the two are equal.
  virtual int compare(std::string_view a, std::string_view b) const = 0;
  /// The start of `key`. Keys with different heads are in the order of their bytes.
  virtual std::string_view head(std::string_view key) const = 0;

 protected:
  ~KeyOrder() = default;
};

/// How records compare, and which are wanted. Those that compare equal keep the order of the input.
struct Order {
  static constexpr std::uint64_t kNoLimit = std::numeric_limits<std::uint64_t>::max();

  bool text_breaks_ties = false;
  bool descending = false;
  bool unique = false;             ///< Only the first of equal records is kept.
  std::uint64_t limit = kNoLimit;  ///< Only so many of the first records are kept.
  /// If set, it alone compares, and neither `text_breaks_ties` nor `descending` may be.
  const KeyOrder* key_order = nullptr;

  /// Negative if `a` comes first, 0 if the two are equal.
  int compare(std::string_view a, std::string_view b) const {
    if (key_order != nullptr) [[unlikely]]
      return key_order->compare(a, b);
    return compare_bytes(a, b);
  }
  int compare_bytes(std::string_view a, std::string_view b) const {
    return descending ? b.compare(a) : a.compare(b);
  }
  bool equal(std::string_view a, std::string_view b) const {
    return a == b || (key_order != nullptr && key_order->compare(a, b) == 0);
  }
};

/// A line or row as the sort holds it, in memory and in spill files alike:
///
///     size (1 byte)     key size (1 byte)                 key   text      if size < 255
///     255, size (4)     key size (4)       copies (4)     key   text      for any size
///
/// `size` counts the key and the text. The key is normalised (see keys/KeyEncoding.hpp), so the
/// engine compares bytes and knows nothing of fields or numbers. A record stands for `copies`
/// identical lines (see EarlyAggregation). Padding follows any stretch of records (see
/// common::Buffer).
class SortRecord {
 public:
  static constexpr std::size_t kShortHeaderBytes = 2;
  static constexpr std::size_t kLongHeaderBytes = 13;
  static constexpr std::size_t kCopiesOffset = 9;
  static constexpr std::size_t kLongMark = 255;

  explicit SortRecord(const char* start) : start_(start) {
    size_ = static_cast<unsigned char>(start[0]);
    key_size_ = static_cast<unsigned char>(start[1]);
    body_ = start + kShortHeaderBytes;
    if (size_ == kLongMark) [[unlikely]] {
      size_ = common::load<std::uint32_t>(start + 1);
      key_size_ = common::load<std::uint32_t>(start + 5);
      body_ = start + kLongHeaderBytes;
    }
  }

  /// Writes the long header of one copy, and returns its end.
  static char* write_long_header(char* out, std::size_t size, std::size_t key_size) {
    out[0] = static_cast<char>(kLongMark);
    common::store(out + 1, static_cast<std::uint32_t>(size));
    common::store(out + 5, static_cast<std::uint32_t>(key_size));
    common::store(out + kCopiesOffset, std::uint32_t{1});
    return out + kLongHeaderBytes;
  }

  /// For a record that has a long header.
  static void add_copies(char* start, std::uint32_t count) {
    common::store(start + kCopiesOffset,
                  common::load<std::uint32_t>(start + kCopiesOffset) + count);
  }

  /// Whether a whole record lies in [start, end).
  static bool is_whole(const char* start, const char* end) {
    // A header that is cut gives some size, but its own length already passes `end`.
    return start < end && SortRecord(start).stored_size() <= static_cast<std::size_t>(end - start);
  }

  bool has_long_header() const { return body_ - start_ == kLongHeaderBytes; }
  std::uint32_t copies() const {
    return has_long_header() ? common::load<std::uint32_t>(start_ + kCopiesOffset) : 1;
  }
  /// The key and the text.
  std::string_view body() const { return {body_, size_}; }
  std::size_t key_size() const { return key_size_; }
  std::string_view text() const { return {body_ + key_size_, size_ - key_size_}; }
  /// The bytes that decide its place.
  std::string_view compared_bytes(const Order& order) const {
    return {body_, order.text_breaks_ties ? size_ : key_size_};
  }
  int compare(const SortRecord& other, const Order& order) const {
    return order.compare(compared_bytes(order), other.compared_bytes(order));
  }

  const char* start() const { return start_; }
  const char* end() const { return body_ + size_; }
  std::size_t stored_size() const { return static_cast<std::size_t>(body_ - start_) + size_; }
  std::string_view stored() const { return {start_, stored_size()}; }

 private:
  const char* start_;
  const char* body_;
  std::size_t size_;
  std::size_t key_size_;
};

/// What a record costs a batch beyond its bytes: a pointer and a sort entry.
inline constexpr std::size_t kRecordOverheadBytes = 16;

}  // namespace extsort::files
