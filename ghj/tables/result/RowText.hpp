#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <string_view>
#include <vector>

#include "common/table/parse/RowParser.hpp"
#include "ghj/tables/result/ResultLayout.hpp"

namespace ghj::tables {

/// Writes the texts (see ResultLayout.hpp) of the rows of one table, with quotes just where the
/// result needs them. A regular row in the result's dialect is copied, less any needless quotes.
/// Any other is written anew, field by field.
class RowText {
 public:
  RowText(Side side, const common::TableFormat& format, const ResultLayout& layout);

  /// Room for the text of `row`: quoting may double a field.
  std::size_t max_bytes(const common::RowParser& row) const {
    return 2 * row.row().size() + 4 * columns_;
  }

  /// Whether the text is the row itself up to the end of `column`.
  bool repeats_row_through(const common::RowParser& row, std::size_t column) const {
    return column < leading_columns_ && is_copied(row) && row.find_quoted(0, column + 1) > column;
  }

  /// Returns the end of the text. Padding must follow its room.
  char* write(const common::RowParser& row, char* out, common::Buffer& scratch) const {
    if (!is_copied(row)) [[unlikely]]
      return requote(row, out, scratch);
    for (const ResultLayout::Range& range : ranges_) {
      const std::size_t first = range.first;
      const std::size_t end = range.end;
      *out = range.lead[0];  // In an ordinary dialect it has one byte or none.
      out += range.lead.size();
      const char* from = row.field(first).data();
      for (std::size_t i = row.find_quoted(first, end); i < end; i = row.find_quoted(i + 1, end)) {
        const std::string_view field = row.field(i);
        out = write_quoted(field, row.holds_syntax(i), copy(out, {from, field.data()}), scratch);
        from = field.end();
      }
      const char* to = row.field(end - 1).end();
      if (from < to) out = copy(out, {from, to});
    }
    return out;
  }

 private:
  bool is_copied(const common::RowParser& row) const {
    return has_same_syntax_ && row.is_regular() && row.missing_fields() == 0;
  }

  /// Like `copy_padded`, but with no branch on the usual sizes, which would be hard to predict.
  static char* copy(char* to, std::string_view from) {
    constexpr std::size_t kStep = common::kPaddingBytes;
    if (from.size() > 2 * kStep) return common::copy_padded(to, from);
    const std::size_t last = std::max(from.size(), kStep) - kStep;
    std::memcpy(to, from.data(), kStep);
    std::memcpy(to + last, from.data() + last, kStep);
    return to + from.size();
  }

  char* write_quoted(std::string_view field, bool holds_syntax, char* out,
                     common::Buffer& scratch) const {
    // Between tabs, a quote inside a value may need no quotes around it.
    if (dialect_.separator == '\t' && holds_syntax) return requote(field, out, scratch);
    const std::size_t dropped = holds_syntax ? 0 : 1;
    return copy(out, {field.data() + dropped, field.size() - 2 * dropped});
  }

  char* requote(const common::RowParser& row, char* out, common::Buffer& scratch) const;
  char* requote(std::string_view field, char* out, common::Buffer& scratch) const;

  common::Dialect dialect_;  ///< The result's.
  bool has_same_syntax_;
  std::size_t columns_;
  std::vector<ResultLayout::Range> ranges_;
  std::size_t leading_columns_ = 0;  ///< So many start both a row and its text.
};

}  // namespace ghj::tables
