#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/cells/ColumnSpec.hpp"
#include "common/table/TableReader.hpp"
#include "ghj/tables/hash/HybridHashJoin.hpp"
#include "ghj/tables/keys/KeyOptions.hpp"
#include "ghj/tables/result/ResultLayout.hpp"

// The join of two tables. Each folder includes only those below it:
//
//   hash/    partitions, hash tables, spilled rows, nested loops
//   keys/    what a key is, and the notes on keys
//   result/  the rows that come out, their columns and their order

namespace ghj::tables {

struct TableJoinOptions {
  JoinKind kind = kInnerJoin;
  KeyOptions keys;
  /// Rows in the left table's order, partners in the right's, then the right rows without one.
  bool keep_order = false;
  BySide<bool> unique{};  ///< A key that this side repeats is an error.
};

struct InputTable {
  common::TableReader& reader;           ///< No chunk has been read.
  std::vector<common::ColumnSpec> keys;  ///< What it was opened for.
  std::optional<std::uint64_t> size;     ///< Of its file, if that is known.
};

struct JoinReport : JoinStats {
  BySide<std::uint64_t> input_rows{};
  std::uint64_t output_rows = 0;
  std::vector<std::string> notes;  ///< On keys that seem to match, or not to, by mistake.
};

/// Joins two tables into `output`, within the workspace's budget. A type that a key column has on
/// one side only holds for both.
JoinReport join_tables(BySide<InputTable> tables, const TableJoinOptions& options,
                       const common::Workspace& workspace, const ResultLayout& layout,
                       common::Sink& output);

}  // namespace ghj::tables
