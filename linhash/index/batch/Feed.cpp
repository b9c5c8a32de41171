#include "linhash/index/batch/Feed.hpp"

#include "common/table/parse/Field.hpp"

namespace linhash::index {
namespace {

template <typename Visit>
void for_each_entry_line(common::LineReader& lines, const common::ProgressSink& progress,
                         Visit visit) {
  EntryParser entries;
  while (const auto line = lines.next_line()) {
    try {
      visit(entries.parse(*line));
    } catch (const common::InputError& error) {
      throw lines.error(error.what());
    }
    if (lines.line_number() % 4096 == 0) progress("lines read", lines.line_number(), 0);
  }
}

}  // namespace

void feed_rows(common::TableReader& table, Batch& batch, const common::ProgressSink& progress) {
  common::Buffer unquoted;
  common::OnlyTurn turn;
  std::uint64_t count = 0;
  for (common::Chunk chunk; table.read(chunk); progress("rows read", count, 0)) {
    for (common::RowParser rows = table.take_rows(chunk, turn); rows.next(); ++count) {
      try {
        batch.add_entry(common::value_of(rows.field(table.keys()[0]), unquoted), rows.row());
      } catch (const common::InputError& error) {
        if (!table.format().sets_bad_rows_aside) throw rows.bad_row(error.what());
        rows.set_aside();
      }
    }
  }
}

void feed_entries(common::LineReader&& lines, Batch& batch, const common::ProgressSink& progress) {
  for_each_entry_line(lines, progress, [&](const EntryLine& entry) {
    if (entry.value) return batch.add_entry(entry.key, *entry.value);
    if (common::trimmed(entry.key).empty()) return;
    throw common::InputError("expected KEY<TAB>VALUE, but there is no tab; --from reads tables");
  });
}

void feed_keys(common::LineReader&& lines, Batch& batch, const common::ProgressSink& progress,
               const std::function<void()>& after_each) {
  for_each_entry_line(lines, progress, [&](const EntryLine& request) {
    if (request.value)
      throw common::InputError(R"(expected only a key; a tab in a key is written \t)");
    batch.add_key(request.key);
    if (after_each) after_each();
  });
}

void feed_requests(common::LineReader&& lines, Batch& batch, const common::ProgressSink& progress) {
  for_each_entry_line(lines, progress,
                      [&](const EntryLine& request) { batch.add_request(request); });
}

}  // namespace linhash::index
