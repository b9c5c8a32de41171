#pragma once

#include <cstdint>

#include "ghj/tables/hash/SpilledRows.hpp"
#include "ghj/tables/hash/TableSource.hpp"
#include "ghj/tables/keys/KeyRule.hpp"

namespace ghj::tables {

/// The rows of a table whose keys must all differ, checked before any of them is joined: a repeated
/// key could multiply the output. The rows wait on disk while their keys are sorted by hash and
/// line, so the repeat that is named is the table's first, at any budget and thread count.
class UniqueRows {
 public:
  /// Reads all of `table`. Throws InputError for a repeated key.
  UniqueRows(TableSource& table, const common::Workspace& workspace, Result& result);

  RowSource& source() { return rows_; }
  std::uint64_t spilled_bytes() const { return file_.written_bytes() + sorted_bytes_; }

 private:
  void read(TableSource& table, const common::Workspace& workspace, Result& result,
            RowSorter& keys);
  void check(const std::string& file, RowSorter& keys) const;

  KeyRule rule_;
  common::SpillFile file_;
  SpilledRows rows_;
  std::uint64_t sorted_bytes_ = 0;
};

}  // namespace ghj::tables
