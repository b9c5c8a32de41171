#include "extsort/files/SortedFiles.hpp"

#include <algorithm>
#include <utility>

#include "common/system/Resources.hpp"

namespace extsort::files {
namespace {

constexpr std::size_t kChunkBytes = 64 << 10;
/// What one open input may take, with its decoder.
constexpr std::size_t kInputBytes = 8 * kChunkBytes;
/// So many inputs fit in what the process may take beyond its budget.
constexpr std::size_t kFreeInputs = 16;

/// The records of a file, one by one.
class FileCursor {
 public:
  FileCursor(std::unique_ptr<common::File> file, Format& format)
      : input_(format.open(std::move(file))) {}

  /// Moves to the next record, or returns false.
  bool next() {
    while (unread_.empty()) {
      if (position_ == chunk_.text.size()) {
        chunk_.text.reset(kChunkBytes);
        position_ = 0;
        if (!input_->read(chunk_, {.bytes = kChunkBytes})) return false;
        count_before_chunk_ = count_;
      }
      common::OnlyTurn turn;
      batch_.clear();
      position_ = input_->encode(chunk_, position_, batch_, turn);
      unread_ = batch_.records();
    }
    current_ = unread_.data();
    unread_.remove_prefix(last().stored_size());
    ++count_;
    return true;
  }

  /// The record that `next` moved to.
  Record last() const { return Record(current_); }
  std::uint64_t count() const { return count_; }
  std::uint64_t line() const {
    return input_->line_of(chunk_, count_ - count_before_chunk_ - 1, count_before_chunk_);
  }

 private:
  std::unique_ptr<Input> input_;
  common::Chunk chunk_;
  std::size_t position_ = 0;
  RecordBatch batch_{kChunkBytes};
  std::string_view unread_;
  const char* current_ = nullptr;
  std::uint64_t count_ = 0;
  std::uint64_t count_before_chunk_ = 0;
};

bool advance(FileCursor& file) { return file.next(); }
bool advance(RunReader& run) { return run.next_segment<Record>(0); }

/// Compares each record with the one before it.
class Neighbours {
 public:
  explicit Neighbours(const Order& order) : order_(order) {}

  /// Positive if `record` comes after the one before, or is the first.
  int step_to(const Record& record) {
    const std::string_view bytes = record.compared_bytes(order_);
    const int comparison = std::exchange(first_, false) ? 1 : order_.compare(bytes, last_.view());
    last_.clear();
    last_.append(bytes);
    return comparison;
  }

 private:
  Order order_;
  common::Buffer last_;
  bool first_ = true;
};

/// A k-way merge through a heap. Repeats and disorder matter only in the final output, so the
/// result does not depend on how the inputs were grouped.
template <typename Cursor>
void merge_cursors(std::vector<Cursor>& cursors, const Order& order, const Destination& destination,
                   const common::NoteSink& note) {
  const auto comes_later = [&order](const Cursor* a, const Cursor* b) {
    const int comparison = Record(a->last()).compare(Record(b->last()), order);
    return comparison > 0 || (comparison == 0 && a > b);
  };
  std::vector<Cursor*> heap;
  for (Cursor& cursor : cursors) {
    if (advance(cursor)) heap.push_back(&cursor);
  }
  std::make_heap(heap.begin(), heap.end(), comes_later);

  common::OnlyTurn turn;
  common::Buffer buffer;
  RecordWriter writer(destination, turn, buffer, 2 * kChunkBytes);
  Neighbours neighbours(order);
  bool noted = false;
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), comes_later);
    const Record record(heap.back()->last());
    const int comparison = destination.terminator ? neighbours.step_to(record) : 1;
    if (comparison < 0 && !std::exchange(noted, true)) {
      note("an input of -m is not sorted, so neither is the output; -c finds the line");
    }
    if (comparison != 0 || !order.unique) writer.add(record);
    if (advance(*heap.back())) {
      std::push_heap(heap.begin(), heap.end(), comes_later);
    } else {
      heap.pop_back();
    }
  }
  writer.flush();
}

/// Returns the longest record's size.
std::size_t copy_to_run(FileCursor& file, const Destination& run) {
  common::OnlyTurn turn;
  common::Buffer buffer;
  RecordWriter writer(run, turn, buffer, 2 * kChunkBytes);
  std::size_t longest = 0;
  while (file.next()) {
    writer.add(file.last());
    longest = std::max(longest, file.last().stored_size());
  }
  writer.flush();
  return longest;
}

}  // namespace

std::optional<Disorder> check_file(const std::string& path, Format& format,
                                   const common::Workspace& workspace, SortStats& stats) {
  const Order order = format.order();
  Neighbours neighbours(order);
  for (FileCursor file(workspace.files.open_input(path), format); file.next();) {
    if (++stats.records % (1 << 16) == 0) workspace.progress("records checked", stats.records, 0);
    if (neighbours.step_to(file.last()) < (order.unique ? 1 : 0)) {
      return Disorder{file.line(), std::string(file.last().text())};
    }
  }
  return std::nullopt;
}

SortStats merge_files(const std::vector<std::string>& paths, Format& format,
                      const common::Workspace& workspace, common::File& output,
                      const common::NoteSink& note) {
  const Order order = format.order();
  SortStats stats;
  if (paths.size() <= std::max(kFreeInputs, workspace.budget_bytes / kInputBytes) &&
      common::can_open_files(paths.size() + 1)) {
    std::vector<FileCursor> files;
    files.reserve(paths.size());
    // All are opened before any is read: one writer may be waiting to open several FIFOs.
    std::vector<std::unique_ptr<common::File>> opened(paths.size());
    for (std::size_t i = 0; i < paths.size(); ++i) opened[i] = workspace.files.open_input(paths[i]);
    for (std::unique_ptr<common::File>& file : opened) files.emplace_back(std::move(file), format);
    merge_cursors(files, order, start_output(format, workspace, output, 0), note);
    for (const FileCursor& file : files) stats.records += file.count();
    return stats;
  }

  // Too many to hold open: each becomes a run in one spill file.
  SpilledRuns spilled(workspace, MemoryPlan(workspace));
  for (std::size_t i = 0; i < paths.size(); ++i) {
    FileCursor file(workspace.files.open_input(paths[i]), format);
    spilled.add([&file](const Destination& run) { return copy_to_run(file, run); });
    stats.records += file.count();
    workspace.progress("files read", i + 1, paths.size());
  }
  spilled.merge([&](std::vector<RunReader> group, const MemoryPlan& /*plan*/,
                    const Destination& to) { merge_cursors(group, order, to, note); },
                start_output(format, workspace, output, 0), stats);
  return stats;
}

}  // namespace extsort::files
