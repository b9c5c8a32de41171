#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <string_view>
#include <utility>

#include "common/system/Region.hpp"

namespace common {

/// So many bytes after the end of a Buffer may be read and overwritten, which lets short copies
/// and loads have a fixed size.
inline constexpr std::size_t kPaddingBytes = 64;

/// `memcpy` for when padding follows both ranges. Returns the end of the copy.
[[gnu::always_inline]] inline char* copy_padded(char* to, std::string_view from) {
  if (from.size() <= kPaddingBytes / 2) {
    std::memcpy(to, from.data(), kPaddingBytes / 2);
  } else if (from.size() <= kPaddingBytes / 4 * 3) {
    std::memcpy(to, from.data(), kPaddingBytes / 4 * 3);
  } else if (from.size() <= kPaddingBytes) {
    std::memcpy(to, from.data(), kPaddingBytes);
  } else {
    std::memcpy(to, from.data(), from.size());
  }
  return to + from.size();
}

/// Growing bytes in a Region, with padding after them. Growth moves the bytes.
class Buffer {
 public:
  Buffer() = default;
  /// These leave `other` empty.
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    region_ = std::move(other.region_);
    size_ = std::exchange(other.size_, 0);
    return *this;
  }

  char* data() const { return region_.data(); }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::string_view view() const { return {data(), size_}; }

  /// Makes room for `count` more bytes, and returns where they go. `end_at` then takes them in.
  [[gnu::always_inline]] char* room_for(std::size_t count) {
    if (size_ + count + kPaddingBytes > region_.size()) [[unlikely]] {
      grow(count);
    }
    return data() + size_;
  }
  void end_at(const char* end) { size_ = static_cast<std::size_t>(end - data()); }

  void append(std::string_view bytes) {
    end_at(std::copy(bytes.begin(), bytes.end(), room_for(bytes.size())));
  }
  void append(char c) {
    *room_for(1) = c;
    ++size_;
  }

  void clear() { size_ = 0; }
  /// Clears, and gives the memory back if a long record has grown it far beyond `usual_bytes`.
  void reset(std::size_t usual_bytes) {
    clear();
    if (region_.size() > 2 * usual_bytes + (64 << 10)) region_ = Region();
  }

 private:
  static constexpr std::size_t kLeastBytes = 4096;

  [[gnu::noinline]] void grow(std::size_t count) {
    Region larger(std::max({size_ + count + kPaddingBytes, 2 * size_, kLeastBytes}));
    if (size_ > 0) std::memcpy(larger.data(), data(), size_);
    region_ = std::move(larger);
  }

  Region region_;
  std::size_t size_ = 0;
};

}  // namespace common
