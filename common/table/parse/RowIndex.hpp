#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "common/table/parse/TableFormat.hpp"

namespace common {

/// Where the fields end in a window of a table, if all its rows are *regular*: each has as many
/// fields as the table and more than separators, and quotes stand only around whole fields, or
/// doubled inside those. Field `c` of row `r` then ends at `ends()[r * columns + c]`, so a reader
/// pays only for the fields that it looks at.
///
/// Among regular rows a byte is inside quotes just if an odd number of quotes comes before it. That
/// takes no branch, and is worked out for 64 bytes at once (Langdale and Lemire, 2019).
class RowIndex {
 public:
  static constexpr std::size_t kWindowBytes = 8 << 10;

  /// Indexes rows from the start of `text`, which is that of a row, and returns how many: those
  /// that end in the window's whole blocks of 64 bytes, or none if anything there is not regular.
  /// `format` is ordinary, and has several columns.
  std::size_t scan(std::string_view text, const TableFormat& format);

  /// Offsets in `text` of separators and line ends. A CRLF is listed by its CR.
  const std::uint16_t* ends() const { return ends_.data(); }
  bool has_quotes() const { return has_quotes_; }
  /// Whether the field that a quote closes at `offset` holds a separator, a line end or a quote.
  bool closes_syntax(std::size_t offset) const {
    return (after_syntax_[offset / 64] >> offset % 64 & 1) != 0;
  }

 private:
  std::array<std::uint16_t, kWindowBytes + 8> ends_;
  std::array<std::uint64_t, kWindowBytes / 64> after_syntax_;
  bool has_quotes_ = false;
};

}  // namespace common
