#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "common/system/Buffer.hpp"

namespace extsort::files {

/// Turns lines into 64-bit keys and back, for lines that are nothing but an integer in its one
/// plain spelling: up to 18 digits, no leading zero, no `+` and no `-0`. The keys ascend in the
/// order that is wanted for the lines.
struct IntegerLines {
  static constexpr std::size_t kMaxLineBytes = 20;

  /// Replaces `keys` with those of all the lines of `text`, which padding must follow.
  /// Returns false, at the first one, if a line is anything else.
  bool parse(std::string_view text, common::Buffer& keys) const;

  /// Appends the lines of `keys`.
  void print(std::span<const std::uint64_t> keys, common::Buffer& text) const;

  char terminator = '\n';
  bool descending = false;
};

/// The keys in `bytes`, which are aligned for them.
inline std::span<std::uint64_t> keys_in(std::span<char> bytes) {
  return {reinterpret_cast<std::uint64_t*>(bytes.data()), bytes.size() / sizeof(std::uint64_t)};
}

}  // namespace extsort::files
