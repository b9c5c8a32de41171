#include "common/table/RowRewriter.hpp"

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "common/table/parse/Field.hpp"

namespace common {

RowRewriter::RowRewriter(Dialect to, std::vector<std::size_t> order)
    : to_(std::move(to)), to_without_comments_(to_), order_(std::move(order)) {
  to_without_comments_.comment.clear();
}

void RowRewriter::append(Buffer& out, const RowParser& row, Buffer& scratch) const {
  const std::size_t start = out.size();
  const std::span<const std::string_view> fields = row.fields();
  const std::size_t moved = fields.size() > 1 ? order_.size() : 0;
  for (std::size_t i = 0; i < std::max(moved, fields.size()); ++i) {
    if (i > 0) append_separator(out, to_);
    const std::size_t column = i < moved ? order_[i] : i;
    // A row must not turn into a comment, but a header may look like one already.
    const bool guards_start = i == 0 && !to_.is_comment(row.row());
    append_field(out, column < fields.size() ? value_of(fields[column], scratch) : "",
                 guards_start ? to_ : to_without_comments_);
    if (guards_start && out.size() == start && to_.comment.starts_with(to_.separator) &&
        to_.quote) {
      out.append(std::string(2, *to_.quote));
    }
  }
  // Nor may it turn into a blank line.
  if (out.size() == start && to_.quote) out.append(std::string(2, *to_.quote));
}

}  // namespace common
