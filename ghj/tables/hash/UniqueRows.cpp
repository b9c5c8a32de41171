#include "ghj/tables/hash/UniqueRows.hpp"

#include <mutex>
#include <optional>

namespace ghj::tables {

UniqueRows::UniqueRows(TableSource& table, const common::Workspace& workspace, Result& result)
    : rule_(table.keys().needs_rule_without_case(), 0), file_(workspace), rows_(file_) {
  table.keys().number_rows(TableKeys::Numbering::kByLine);
  table.keys().keep_null_keys();
  RowSorter keys(workspace, JoinBudget{workspace}.sorter());
  read(table, workspace, result, keys);
  check(table.keys().table().format().name, keys);
  sorted_bytes_ = keys.spilled_bytes();
}

void UniqueRows::read(TableSource& table, const common::Workspace& workspace, Result& result,
                      RowSorter& keys) {
  std::vector<JoinWorker> workers = make_workers(workspace, result);
  std::vector<RowSorter::RunBuffer*> buffers(workers.size());
  std::mutex writing;  // Guards `rows_`. Taken before the spill file's own lock.
  const auto hold = [&](std::string_view rows) {
    const std::scoped_lock lock(writing);
    if (!rows.empty()) rows_.append_copy(rows);
  };
  const auto take = [&](std::size_t thread, common::Turn& turn) {
    if (!table.take_chunk(workers[thread], turn)) return false;
    workspace.progress("bytes validated", table.taken_bytes(), table.size().value_or(0));
    return true;
  };
  const auto work = [&](std::size_t thread, common::Turn& turn) {
    JoinWorker& worker = workers[thread];
    if (buffers[thread] == nullptr) buffers[thread] = &keys.new_buffer();
    common::Buffer key;
    table.use_chunk(worker, turn, [&](std::string_view rows) {
      // A block that is larger than a chunk would make the threads that read it take turns.
      const char* block = rows.data();
      for_each_row(rows, [&](const Row& row) {
        key.clear();
        row.append_without_text(key);
        buffers[thread]->add({{rule_.hash(row.key()), row.number()}, key.view()});
        if (row.end() - block <= static_cast<std::ptrdiff_t>(worker.chunk_bytes)) return;
        hold({block, row.start()});
        block = row.start();
      });
      hold({block, rows.data() + rows.size()});
    });
  };
  common::run_pipeline(workers.size(), take, work);
}

void UniqueRows::check(const std::string& file, RowSorter& keys) const {
  struct Repeat {
    std::string key;
    std::uint64_t line;
    std::uint64_t first_line;
  };
  std::optional<Repeat> earliest;
  std::uint64_t hash = 0;
  common::Buffer firsts;  // The first row of each key that has this hash.
  for (RowSorter::Merge merge(keys); merge.next();) {
    const RowSorter::Entry& entry = merge.entry();
    if (std::exchange(hash, entry.key.first) != entry.key.first) firsts.clear();
    const Row row(entry.bytes.data());
    bool is_new = true;
    for_each_row(firsts.view(), [&](const Row& first) {
      if (!rule_.equal(first.key(), row.key())) return;
      is_new = false;
      if (earliest && earliest->line < row.number()) return;
      earliest = {describe_key(row.spelling()), row.number(), first.number()};
    });
    if (is_new) firsts.append(entry.bytes);
  }
  if (!earliest) return;
  throw common::InputError(file, earliest->line,
                           "the key " + earliest->key + " is also on line " +
                               std::to_string(earliest->first_line) +
                               ", but --validate wants each key of this table once");
}

}  // namespace ghj::tables
