#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string_view>

#include "common/bytes/ByteBlock.hpp"
#include "extsort/files/keys/KeyEncoding.hpp"

namespace extsort::files {

/// The fields of a line, as GNU sort counts them from 1. Without a separator, a field is blanks
/// and then others. Padding must follow the line.
///
/// The ends of the fields are found as bit masks, 64 bytes at a time, and the first mask is kept.
class Fields {
 public:
  Fields(std::string_view line, std::optional<char> separator)
      : line_(line), separator_(separator) {}

  std::string_view line() const { return line_; }

  /// These give the size of the line for a field that it lacks.
  std::size_t start_of(std::size_t field) {
    return field == 1 ? 0 : std::min(end_of(field - 1) + (separator_ ? 1 : 0), line_.size());
  }
  [[gnu::always_inline]] std::size_t end_of(std::size_t field) {
    if (!has_first_ends_) first_ends_ = ends_from(0);
    has_first_ends_ = true;
    std::uint64_t ends = first_ends_;
    for (std::size_t at = 0;; ends = ends_from(at)) {
      for (; field > 1 && ends != 0; --field) ends &= ends - 1;
      if (ends != 0)
        return std::min(at + static_cast<std::size_t>(std::countr_zero(ends)), line_.size());
      at += common::ByteBlock::kSize;
      if (at >= line_.size()) return line_.size();
    }
  }

 private:
  /// Bits past the end of the line mean nothing.
  [[gnu::flatten]] std::uint64_t ends_from(std::size_t at) const {
    const common::ByteBlock block(line_.data() + at, common::ByteBlock::kSize);
    if (separator_) return block.equal_to_any(std::array{*separator_});
    const std::uint64_t blanks = block.equal_to_any(std::array{' ', '\t', '\n'});
    return blanks & ~(blanks << 1 | (at == 0 || is_blank(line_[at - 1]) ? 1 : 0));
  }

  std::string_view line_;
  std::optional<char> separator_;
  bool has_first_ends_ = false;
  std::uint64_t first_ends_ = 0;
};

}  // namespace extsort::files
