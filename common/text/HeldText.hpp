#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "common/io/SpillFile.hpp"

namespace common {

/// Text of any length that waits for its place in an output. Beyond a little, it waits on disk.
class HeldText {
 public:
  explicit HeldText(const Workspace& workspace) : spilled_(workspace) {}

  bool empty() const { return tail_.empty() && spilled_.end() == 0; }

  void append(std::string_view text) {
    if (tail_.size() + text.size() <= kPieceBytes) {
      tail_ += text;
      return;
    }
    spilled_.append(tail_);
    spilled_.append(text);
    tail_.clear();
  }

  /// Passes all of it to `write`, cut anywhere, and forgets it.
  template <typename Write>
  void release(const Write& write) {
    std::string piece;
    for (std::uint64_t offset = 0; offset < spilled_.end(); offset += piece.size()) {
      piece.resize(std::min<std::uint64_t>(kPieceBytes, spilled_.end() - offset));
      spilled_.read_at(offset, piece);
      write(piece);
    }
    if (!tail_.empty()) write(tail_);
    spilled_.rewind(0);
    tail_.clear();
  }

 private:
  static constexpr std::size_t kPieceBytes = 128 << 10;

  SpillFile spilled_;
  std::string tail_;
};

}  // namespace common
