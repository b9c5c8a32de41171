#include "extsort/files/SortedFiles.hpp"

#include <algorithm>
#include <utility>

#include "common/keys/MergeHeap.hpp"
#include "common/system/Resources.hpp"

namespace extsort::files {
namespace {

// The memory that a merge of files takes.
constexpr std::size_t kChunkBytes = 64 << 10;
constexpr std::size_t kOutputBytes = 2 * kChunkBytes;
/// The buffers of one open input.
constexpr std::size_t kInputBytes = 8 * kChunkBytes;
/// What xz and the like usually take to decompress.
constexpr std::size_t kWindowBytes = 10 << 20;
/// The inputs may have this much under any budget, out of what the process may take beyond it.
constexpr std::size_t kBeyondBudgetBytes = 8 << 20;

/// Whether the buffers of all the inputs at once fit in memory.
bool has_memory_for_inputs(const SortJob& job) {
  std::size_t bytes = 0;
  for (const std::string& path : job.paths) {
    const common::Compression compressed = common::compression_by_name(path);
    const bool has_window =
        compressed != common::Compression::kNone && !common::is_gzip(compressed);
    bytes += kInputBytes + job.format.look_ahead_bytes() + (has_window ? kWindowBytes : 0);
  }
  return job.paths.size() == 1 || bytes <= std::max(kBeyondBudgetBytes, job.workspace.budget_bytes);
}

/// The records of a file, one by one.
class FileCursor {
 public:
  explicit FileCursor(std::unique_ptr<SortInput> input) : input_(std::move(input)) {}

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

  void skip_rest() { input_->skip_rest(chunk_, position_); }

  /// The record that `next` moved to.
  SortRecord last() const { return SortRecord(current_); }
  std::uint64_t count() const { return count_; }
  std::uint64_t line() const {
    return input_->line_of(chunk_, count_ - count_before_chunk_ - 1, count_before_chunk_);
  }

 private:
  std::unique_ptr<SortInput> input_;
  common::Chunk chunk_;
  std::size_t position_ = 0;
  RecordBatch batch_{kChunkBytes};
  std::string_view unread_;
  const char* current_ = nullptr;
  std::uint64_t count_ = 0;
  std::uint64_t count_before_chunk_ = 0;
};

bool advance(FileCursor& file) { return file.next(); }
bool advance(RunCursor& run) { return run.next_segment<SortRecord>(0); }

/// Compares each record with the one before it.
class Neighbours {
 public:
  explicit Neighbours(const Order& order) : order_(order) {}

  /// Positive if `record` comes after the one before, or is the first.
  int step_to(const SortRecord& record) {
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

/// A k-way merge through a heap. Repeats, disorder and the limit matter only in the final output,
/// so the result does not depend on how the inputs were grouped.
template <typename Cursor>
void merge_cursors(std::vector<Cursor>& cursors, const Order& order, const Destination& destination,
                   const common::NoteSink& note) {
  const auto comes_first = [&order](const Cursor* a, const Cursor* b) {
    const int comparison = SortRecord(a->last()).compare(SortRecord(b->last()), order);
    return comparison < 0 || (comparison == 0 && a < b);
  };
  common::MergeHeap<Cursor*, decltype(comes_first)> heap(comes_first);
  for (Cursor& cursor : cursors) {
    if (advance(cursor)) heap.push(&cursor);
  }

  common::OnlyTurn turn;
  common::Buffer buffer;
  RecordWriter writer(destination, turn, buffer, kOutputBytes);
  Neighbours neighbours(order);
  bool noted = false;
  std::uint64_t wanted = destination.terminator ? order.limit : Order::kNoLimit;
  while (!heap.empty() && wanted > 0) {
    Cursor& cursor = *heap.top();
    const SortRecord record(cursor.last());
    const int comparison = destination.terminator ? neighbours.step_to(record) : 1;
    if (comparison < 0 && !std::exchange(noted, true)) {
      note("an input of -m is not sorted, so neither is the output; -c finds the line");
    }
    if (comparison != 0 || !order.unique) {
      writer.add(record);
      if (--wanted == 0) break;
    }
    advance(cursor) ? heap.replace_top(&cursor) : heap.pop();
  }
  writer.flush();
}

/// Returns the longest record's size.
std::size_t copy_to_run(FileCursor& file, const Destination& run) {
  common::OnlyTurn turn;
  common::Buffer buffer;
  RecordWriter writer(run, turn, buffer, kOutputBytes);
  std::size_t longest = 0;
  while (file.next()) {
    writer.add(file.last());
    longest = std::max(longest, file.last().stored_size());
  }
  writer.flush();
  return longest;
}

}  // namespace

std::optional<Disorder> check_file(const SortJob& job, SortStats& stats) {
  const common::Workspace& workspace = job.workspace;
  const Order order = job.order();
  Neighbours neighbours(order);
  FileCursor file(job.format.open(workspace.files.open_input(job.paths[0]), {}));
  std::optional<Disorder> disorder;
  while (!disorder && file.next()) {
    if (++stats.records % (1 << 16) == 0) workspace.progress("records checked", stats.records, 0);
    if (neighbours.step_to(file.last()) < (order.unique ? 1 : 0)) {
      disorder = Disorder{file.line(), std::string(file.last().text())};
    }
  }
  while (disorder && job.reads_all_first && file.next()) continue;
  job.on_inputs_read();
  return disorder;
}

SortStats merge_files(const SortJob& job, common::FormattedOutput& output,
                      const common::NoteSink& note) {
  const std::vector<std::string>& paths = job.paths;
  const common::Workspace& workspace = job.workspace;
  const Order order = job.order();
  SortStats stats;
  if (!job.reads_all_first && has_memory_for_inputs(job) && paths.size() <= job.most_runs &&
      common::can_open_files(paths.size() + 1)) {
    std::vector<FileCursor> files;
    files.reserve(paths.size());
    // All are opened before any is read: one writer may be waiting to open several FIFOs.
    std::vector<std::unique_ptr<common::File>> opened(paths.size());
    for (std::size_t i = 0; i < paths.size(); ++i) opened[i] = workspace.files.open_input(paths[i]);
    for (std::size_t i = 0; i < paths.size(); ++i) {
      files.emplace_back(job.format.open(std::move(opened[i]), output.link_to(i)));
    }
    merge_cursors(files, order, start_output(job, output, 0), note);
    for (FileCursor& file : files) {
      file.skip_rest();
      stats.records += file.count();
    }
    job.on_inputs_read();
    return stats;
  }

  // Too many to hold open, or all must be read before the output starts: each becomes a run on
  // disk.
  SpilledRuns spilled(workspace, job.budget());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    std::unique_ptr<common::File> opened = workspace.files.open_input(paths[i]);
    const std::uint64_t size = opened->size().value_or(0);
    FileCursor file(job.format.open(std::move(opened), output.link_to(i)));
    spilled.add(size, [&file](const Destination& run) { return copy_to_run(file, run); });
    stats.records += file.count();
    workspace.progress("files read", i + 1, paths.size());
  }
  job.on_inputs_read();
  spilled.merge([&](std::vector<RunCursor> group, const SortBudget& /*budget*/,
                    const Destination& to) { merge_cursors(group, order, to, note); },
                start_output(job, output, 0), stats);
  return stats;
}

}  // namespace extsort::files
