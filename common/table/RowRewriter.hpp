#pragma once

#include <cstddef>
#include <vector>

#include "common/system/Buffer.hpp"
#include "common/table/parse/RowParser.hpp"

namespace common {

/// Writes parsed rows in another dialect, or with their columns in another order. Values stay the
/// same, and have quotes just where they need them. Threads may share one.
class RowRewriter {
 public:
  /// Column `i` of the result is column `order[i]` of a row. An empty `order` moves nothing.
  explicit RowRewriter(Dialect to, std::vector<std::size_t> order = {});

  /// Appends `row` without a line end. It may have any width, as a footer does: a short row is
  /// padded if its cells move, and a lone cell stays as it is. Throws InputError for a value that
  /// the dialect cannot represent.
  void append(Buffer& out, const RowParser& row, Buffer& scratch) const;

 private:
  Dialect to_;
  Dialect to_without_comments_;
  std::vector<std::size_t> order_;
};

}  // namespace common
