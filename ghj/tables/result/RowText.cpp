#include "ghj/tables/result/RowText.hpp"

#include "common/table/parse/Field.hpp"

namespace ghj::tables {

RowText::RowText(Side side, const common::TableFormat& format, const ResultLayout& layout)
    : dialect_(layout.dialect()),
      has_same_syntax_(dialect_.is_ordinary() && dialect_.has_same_syntax(format)),
      columns_(format.columns),
      ranges_(layout.ranges(side)) {
  if (!ranges_.empty() && ranges_[0].first == 0 && ranges_[0].lead.empty()) {
    leading_columns_ = ranges_[0].end;
  }
}

char* RowText::requote(const common::RowParser& row, char* out, common::Buffer& scratch) const {
  const bool is_verbatim = has_same_syntax_ && row.is_plain();
  for (const ResultLayout::Range& range : ranges_) {
    for (const char c : range.lead) *out++ = c;
    for (std::size_t i = range.first; i < range.end; ++i) {
      if (i > range.first) out = common::write_separator(out, dialect_);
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
