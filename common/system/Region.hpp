#pragma once

#include <cstddef>
#include <span>
#include <utility>

namespace common {

/// Zeroed memory straight from the system. It becomes resident only as it is touched, and leaves
/// the process when the Region ends, which `malloc` does not promise. Beyond its first part it
/// uses huge pages, so a little use stays cheap and heavy use is fast.
class Region {
 public:
  Region() = default;
  /// Throws std::bad_alloc.
  explicit Region(std::size_t size_bytes);
  Region(Region&& other) noexcept { *this = std::move(other); }
  Region& operator=(Region&& other) noexcept {
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Region();

  char* data() const { return bytes_.data(); }
  std::size_t size() const { return bytes_.size(); }
  std::span<char> bytes() const { return bytes_; }

  /// Gives the pages from `offset` on back to the system. What they held is lost.
  void discard_from(std::size_t offset);

 private:
  /// Maps `size_bytes` anywhere, or at `place` instead of what is there.
  static char* map(char* place, std::size_t size_bytes);

  std::span<char> bytes_;
};

}  // namespace common
