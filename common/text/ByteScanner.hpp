#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "common/text/ByteBlock.hpp"

namespace common {

/// Finds, one after another, the places in a text where any of N bytes stands.
template <std::size_t N>
class ByteScanner {
 public:
  ByteScanner(std::string_view text, std::size_t from, std::array<char, N> wanted)
      : text_(text), wanted_(wanted), block_end_(from) {}

  /// The next place, or the size of the text if there is none.
  [[gnu::always_inline]] std::size_t next() {
    while (found_ == 0) {
      if (block_end_ >= text_.size()) return text_.size();
      const std::size_t available = text_.size() - block_end_;
      const ByteBlock block(text_.data() + block_end_, available);
      found_ = block.equal_to_any(wanted_);
      if (available < ByteBlock::kSize) found_ &= (std::uint64_t{1} << available) - 1;
      block_end_ += ByteBlock::kSize;
    }
    const auto bit = static_cast<std::size_t>(std::countr_zero(found_));
    found_ &= found_ - 1;
    return block_end_ - ByteBlock::kSize + bit;
  }

 private:
  std::string_view text_;
  std::array<char, N> wanted_;
  std::size_t block_end_;
  std::uint64_t found_ = 0;  ///< The places not yet returned in the block before `block_end_`.
};

}  // namespace common
