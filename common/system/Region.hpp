#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <utility>

namespace common {

/// Zeroed memory, straight from the system unless it is small. It becomes resident only as it is
/// touched, and leaves the process when the Region ends, which `malloc` does not promise. Beyond
/// its first 16 KiB a large one uses huge pages, so a little use stays cheap and heavy use is fast.
class Region {
 public:
  Region() = default;
  /// Throws std::bad_alloc.
  explicit Region(std::size_t size_bytes);
  /// These leave `other` empty.
  Region(Region&& other) noexcept
      : start_(std::exchange(other.start_, nullptr)), bytes_(std::exchange(other.bytes_, {})) {}
  Region& operator=(Region&& other) noexcept {
    Region taken(std::move(other));
    std::swap(start_, taken.start_);
    std::swap(bytes_, taken.bytes_);
    return *this;
  }
  ~Region();

  char* data() const { return bytes_.data(); }
  std::size_t size() const { return bytes_.size(); }
  std::span<char> bytes() const { return bytes_; }

 private:
  void* start_ = nullptr;
  std::span<char> bytes_;  ///< Within what was allocated at `start_`.
};

/// Gives the whole pages in `part` of a Region back to the system. What they held is lost.
void discard_pages(std::string_view part);

}  // namespace common
