#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "common/io/SpillFile.hpp"
#include "common/system/Background.hpp"
#include "common/system/Region.hpp"

namespace common {

/// Any number of bytes, which are written and then read once. They gather in memory, and go to a
/// temporary file a chunk at a time.
class SpillBuffer {
 public:
  struct Sizes {
    std::size_t chunk_bytes = 128 << 10;  ///< Nothing is spilled while there are fewer.
    std::size_t max_record_bytes = 0;     ///< The most that `extend` is asked for.
  };

  explicit SpillBuffer(const Workspace& workspace) : workspace_(workspace) {}
  SpillBuffer(const Workspace& workspace, Sizes sizes) : workspace_(workspace), sizes_(sizes) {}

  /// Adds bytes, which the end of a chunk may cut.
  void append(std::string_view bytes);

  /// Adds a record of `size` bytes, which stays in one chunk, and returns where the caller has to
  /// put it. If it throws, nothing has changed.
  char* extend(std::size_t size) {
    if (used_bytes_ >= ready_bytes_) make_room();
    used_bytes_ += size;
    return memory_.data() + used_bytes_ - size;
  }

  std::uint64_t size() const { return spilled_bytes_ + used_bytes_; }
  bool empty() const { return size() == 0; }
  bool has_spilled() const { return spilled_bytes_ > 0; }
  std::size_t chunk_bytes() const { return sizes_.chunk_bytes; }

  /// Hands over all bytes, in pieces that are cut anywhere but never empty, and forgets them. It
  /// needs no room on disk.
  void drain(const std::function<void(std::string_view)>& visit);
  /// The same in whole chunks, each of which lies in a Region. The last may be empty.
  void drain_chunks(const std::function<void(std::span<char>)>& visit);

 private:
  void make_room();
  void spill();
  void clear();

  const Workspace& workspace_;
  Sizes sizes_;
  Region memory_;
  std::size_t used_bytes_ = 0;
  std::size_t ready_bytes_ = 0;  ///< While fewer are used, `make_room` has nothing to do.
  std::optional<SpillFile> file_;
  std::uint64_t spilled_bytes_ = 0;
  std::vector<std::size_t> spilled_chunk_bytes_;
  Background prefaulting_;
};

}  // namespace common
