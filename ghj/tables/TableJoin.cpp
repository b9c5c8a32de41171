#include "ghj/tables/TableJoin.hpp"

#include "ghj/tables/hash/JoinBudget.hpp"
#include "ghj/tables/hash/UniqueRows.hpp"
#include "ghj/tables/keys/KeyNotes.hpp"

namespace ghj::tables {
namespace {

void match_types(BySide<InputTable>& tables) {
  for (InputTable& table : tables) table.keys = specs_in(table.reader, std::move(table.keys));
  for (std::size_t i = 0; i < tables[kLeft].keys.size(); ++i) {
    common::ColumnSpec& left = tables[kLeft].keys[i];
    common::ColumnSpec& right = tables[kRight].keys[i];
    if (left.type == common::CellType::kUntyped) left.type = right.type;
    if (right.type == common::CellType::kUntyped) right.type = left.type;
    if (left.type != right.type && !(left.is_date() && right.is_date())) {
      throw common::UsageError("the keys " + common::quote(left.column) + " and " +
                               common::quote(right.column) + " have different types");
    }
    if (left.type == common::CellType::kNatural) {
      throw common::UsageError(
          ":natural is an order for sorting; keys match as text, :num, :size, :date or :time");
    }
  }
}

/// Reads both tables, and writes the result.
JoinStats run(const BySide<TableSource*>& tables, const TableJoinOptions& options,
              const common::Workspace& workspace, Result& result) {
  for (TableSource* table : tables) {
    if (options.keep_order) table->keys().number_rows(TableKeys::Numbering::kByOffset);
  }
  BySide<std::optional<UniqueRows>> unique;
  BySide<RowSource*> sources = {tables[kLeft], tables[kRight]};
  std::uint64_t spilled_bytes = 0;
  for (const Side side : kSides) {
    if (!options.unique[side]) continue;
    UniqueRows& rows = unique[side].emplace(*tables[side], workspace, result);
    sources[side] = &rows.source();
    spilled_bytes += rows.spilled_bytes();
  }
  result.write_header();

  const JoinBudget budget{workspace};
  RowSorter sorter(workspace, budget.sorter());
  if (options.keep_order) result.hold_rows_in(sorter);
  JoinStats stats =
      hybrid_hash_join(sources, tables[kLeft]->keys().needs_rule_without_case(),
                       options.keep_order ? budget.beside_sorter() : workspace, result);
  if (options.keep_order) result.write_held_rows(workspace.threads, workspace.progress);
  stats.spilled_bytes += spilled_bytes + sorter.spilled_bytes();
  return stats;
}

}  // namespace

JoinReport join_tables(BySide<InputTable> tables, const TableJoinOptions& options,
                       const common::Workspace& workspace, const ResultLayout& layout,
                       common::Sink& output) {
  match_types(tables);
  TableKeys left_keys(tables[kLeft].reader, tables[kLeft].keys, options.keys);
  TableKeys right_keys(tables[kRight].reader, tables[kRight].keys, options.keys);
  common::KeyColumns::Units units;
  for (TableKeys* keys : {&left_keys, &right_keys, &left_keys}) keys->columns().match_units(units);
  left_keys.watch_for_header_of(right_keys);
  right_keys.watch_for_header_of(left_keys);

  Result result(layout, options.kind, output);
  TableSource left(kLeft, left_keys, tables[kLeft].size, result);
  TableSource right(kRight, right_keys, tables[kRight].size, result);
  const JoinStats stats = run({&left, &right}, options, workspace, result);
  return {stats,
          {left_keys.sample().rows_seen(), right_keys.sample().rows_seen()},
          result.rows(),
          notes_on_keys({&left_keys, &right_keys}, options.kind, result.rows())};
}

}  // namespace ghj::tables
