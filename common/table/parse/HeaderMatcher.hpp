#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/bytes/Bytes.hpp"
#include "common/table/parse/Dialect.hpp"
#include "common/text/Converter.hpp"

namespace common {

/// Recognises a table's header among its rows, as `cat a.csv b.csv` leaves it there: with the same
/// values, however they are quoted, and perhaps after a byte-order mark. Padding must follow a row.
class HeaderMatcher {
 public:
  /// Matches no row.
  HeaderMatcher() = default;
  HeaderMatcher(std::string_view header, Dialect dialect);

  bool matches(std::string_view row) const { return may_start_at(row.data()) && has_names(row); }
  /// The same for all the rows that a RowIndex has found in `window`, of which `ends` are the
  /// fields'.
  bool matches_any(std::string_view window, std::span<const std::uint16_t> ends,
                   std::size_t columns) const;

 private:
  /// Up to eight bytes of a row, from `offset_` on.
  struct Pattern {
    std::uint64_t mask = 0;
    std::uint64_t bytes = 1;
  };
  Pattern pattern_of(std::string spelling) const;

  /// A test for hot loops, which nearly all other rows fail.
  bool may_start_at(const char* row) const {
    const auto word = load<std::uint64_t>(row + offset_);
    return (word & plain_.mask) == plain_.bytes || (word & quoted_.mask) == quoted_.bytes ||
           *row == kByteOrderMark[0];
  }
  bool has_names(std::string_view row) const;

  Dialect dialect_;
  std::vector<std::string> names_;  ///< Without empty ones at the end.
  std::string needle_;              ///< What any spelling of the last name holds.
  // The two ways to write the first name.
  std::size_t offset_ = 0;
  Pattern plain_;
  Pattern quoted_;
};

}  // namespace common
