#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace linhash::batching {

/// Discards the pages of part of a Region, from its start on, as it is consumed. The next pages
/// that are needed, by the file cache too, are then these. That bounds the peak, and on a virtual
/// machine they cost far less than pages which have lain idle.
class SpentMemory {
 public:
  /// `part` must lie in a Region.
  explicit SpentMemory(std::string_view part)
      : kept_(part.data()), to_boundary_(-reinterpret_cast<std::uintptr_t>(kept_) % kStepBytes) {}

  /// What the part holds before `end` is no longer needed, and may turn into zeros.
  void discard_before(const char* end) {
    if (static_cast<std::size_t>(end - kept_) >= to_boundary_ + kStepBytes) discard_steps(end);
  }

 private:
  /// A huge page, which is freed only whole.
  static constexpr std::size_t kStepBytes = 2 << 20;

  void discard_steps(const char* end);

  const char* kept_;
  std::size_t to_boundary_;  ///< From `kept_` to the next start of a step.
};

}  // namespace linhash::batching
