#include "ghj/tables/result/RowText.hpp"

#include "common/table/parse/Field.hpp"

namespace ghj::tables {

RowText::RowText(Side side, const common::TableFormat& format, const Result& result)
    : side_(side),
      dialect_(result.dialect()),
      has_same_syntax_(dialect_.is_ordinary() && dialect_.has_same_syntax(format)),
      columns_(format.columns) {
  if (side == kLeft) {
    ranges_.push_back({0, columns_});
    return;
  }
  for (const std::size_t column : result.right_columns()) {
    if (ranges_.empty() || ranges_.back().end < column) ranges_.push_back({column, 0});
    ranges_.back().end = column + 1;
  }
}

char* RowText::requote(const common::RowParser& row, char* out, common::Buffer& scratch) const {
  const bool is_verbatim = has_same_syntax_ && row.is_plain();
  for (const ColumnRange& range : ranges_) {
    for (std::size_t i = range.first; i < range.end; ++i) {
      if (side_ == kRight || i > 0) out = common::write_separator(out, dialect_);
      out = is_verbatim ? common::copy_padded(out, row.field(i))
                        : requote(row.field(i), out, scratch);
    }
  }
  return out;
}

char* RowText::requote(std::string_view field, char* out, common::Buffer& scratch) const {
  return common::write_field(out, common::value_of(field, scratch), dialect_);
}

}  // namespace ghj::tables
