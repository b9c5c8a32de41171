#include "ghj/tables/result/RecordSorter.hpp"

#include <algorithm>
#include <new>
#include <vector>

#include "common/bytes/Bytes.hpp"
#include "common/system/Buffer.hpp"

namespace ghj::tables {
namespace {

constexpr std::size_t kRunBlockBytes = 32 << 10;
constexpr std::size_t kLeastBatchBytes = 64 << 10;
constexpr std::size_t kLeastFanIn = 16;

struct RecordHeader {
  std::uint64_t major;
  std::uint64_t minor;
  std::uint64_t size;
};

}  // namespace

/// Writes a run whose size is known.
class RecordSorter::RunWriter {
 public:
  RunWriter(RecordSorter& sorter, std::uint64_t size)
      : sorter_(sorter), begin_(sorter.file_.reserve(size)), end_(begin_) {}

  void add(const Record& record) {
    char* header = block_.room_for(sizeof(RecordHeader));
    common::store(header, RecordHeader{record.rank.first, record.rank.second, record.bytes.size()});
    block_.end_at(header + sizeof(RecordHeader));
    if (block_.size() + record.bytes.size() < kRunBlockBytes) return block_.append(record.bytes);
    write(block_.view());
    block_.clear();
    record.bytes.size() < kRunBlockBytes ? block_.append(record.bytes) : write(record.bytes);
  }

  void finish() {
    write(block_.view());
    const std::scoped_lock lock(sorter_.mutex_);
    sorter_.runs_.push_back({begin_, end_});
  }

 private:
  void write(std::string_view bytes) {
    sorter_.file_.write_at(std::exchange(end_, end_ + bytes.size()), bytes);
  }

  RecordSorter& sorter_;
  std::uint64_t begin_;
  std::uint64_t end_;
  common::Buffer block_;
};

/// A place in a sorted batch, or in a run. A record that is longer than a block stays on disk until
/// its turn, so the merge holds only one such.
class RecordSorter::Cursor {
 public:
  explicit Cursor(std::span<const Record> batch) : batch_(batch) {}
  Cursor(const common::SpillFile& file, Run run) : file_(&file), run_(run) {}

  /// Moves to the next record, or at first to the first. Returns false at the end.
  bool next() {
    if (!batch_.empty()) {
      record_ = batch_.front();
      batch_ = batch_.subspan(1);
      return true;
    }
    if (run_.begin == run_.end) return false;
    const auto header = common::load<RecordHeader>(take(sizeof(RecordHeader)).data());
    is_long_ = header.size > kRunBlockBytes;
    record_ = {{header.major, header.minor}, is_long_ ? std::string_view() : take(header.size)};
    if (is_long_) {
      long_bytes_ = {run_.begin, run_.begin + header.size};
      run_.begin = long_bytes_.end;
      unread_ = {};
    }
    return true;
  }

  const Rank& rank() const { return record_.rank; }

  const Record& record(common::Buffer& scratch) {
    if (is_long_) {
      const std::size_t size = long_bytes_.end - long_bytes_.begin;
      file_->read_at(long_bytes_.begin, {scratch.room_for(size), size});
      record_.bytes = {scratch.data(), size};
    }
    return record_;
  }

 private:
  /// The next bytes of the run, at most a block.
  std::string_view take(std::size_t size) {
    if (unread_.size() < size) {
      const std::size_t count = std::min<std::uint64_t>(kRunBlockBytes, run_.end - run_.begin);
      file_->read_at(run_.begin, {block_.room_for(count), count});
      unread_ = {block_.data(), count};
    }
    const std::string_view bytes = unread_.substr(0, size);
    unread_.remove_prefix(size);
    run_.begin += size;
    return bytes;
  }

  Record record_;
  std::span<const Record> batch_;
  const common::SpillFile* file_ = nullptr;
  Run run_;  ///< What is left of it. `unread_` is a copy of its start.
  common::Buffer block_;
  std::string_view unread_;
  bool is_long_ = false;
  Run long_bytes_;
};

RecordSorter::Batch::Batch(RecordSorter& sorter, std::size_t bytes)
    : sorter_(sorter),
      memory_(bytes + common::kPaddingBytes),
      free_(memory_.data()),
      end_(reinterpret_cast<Record*>(memory_.data()) + bytes / sizeof(Record)) {}

void RecordSorter::Batch::add(const Record& record) {
  const auto fits = [&] {
    const auto room = static_cast<std::size_t>(reinterpret_cast<char*>(first_) - free_);
    return record.bytes.size() + sizeof(Record) <= room;
  };
  if (!fits()) {
    sorter_.write_run(sort());
    free_ = memory_.data();
    first_ = end_;
    if (!fits()) return sorter_.write_run({&record, 1});
  }
  new (--first_) Record{record.rank, {free_, record.bytes.size()}};
  free_ = common::copy_short(free_, record.bytes);
}

std::span<const RecordSorter::Record> RecordSorter::Batch::sort() {
  const auto is_before = [](const Record& a, const Record& b) { return a.rank < b.rank; };
  // When the left table probes, its rows often come in order.
  std::reverse(first_, end_);
  if (!std::is_sorted(first_, end_, is_before)) std::sort(first_, end_, is_before);
  return {first_, end_};
}

RecordSorter::Batch& RecordSorter::new_batch() {
  const std::size_t bytes = batch_share(workspace_.budget_bytes) / workspace_.usable_threads();
  const std::scoped_lock lock(mutex_);
  return batches_.emplace_back(*this, std::max(bytes, kLeastBatchBytes));
}

void RecordSorter::write_run(std::span<const Record> records) {
  if (records.empty()) return;
  std::uint64_t size = 0;
  for (const Record& record : records) size += sizeof(RecordHeader) + record.bytes.size();
  RunWriter run(*this, size);
  for (const Record& record : records) run.add(record);
  run.finish();
}

void RecordSorter::merge(const std::function<void(const Record&)>& visit) {
  std::vector<std::span<const Record>> sorted(batches_.size());
  common::run_in_parallel(workspace_.usable_threads(), sorted.size(),
                          [&](std::size_t, std::size_t i) { sorted[i] = batches_[i].sort(); });
  const std::size_t fan_in = std::max(kLeastFanIn, workspace_.budget_bytes / 2 / kRunBlockBytes);
  while (runs_.size() > fan_in) {
    const std::size_t count = std::min(fan_in, runs_.size() - fan_in + 1);
    std::uint64_t size = 0;
    for (std::size_t i = 0; i < count; ++i) size += runs_[i].end - runs_[i].begin;
    RunWriter run(*this, size);
    merge_runs(count, {}, [&](const Record& record) { run.add(record); });
    run.finish();
  }
  merge_runs(runs_.size(), sorted, visit);
}

void RecordSorter::merge_runs(std::size_t count, std::span<const std::span<const Record>> sorted,
                              const std::function<void(const Record&)>& visit) {
  std::vector<Cursor> cursors(sorted.begin(), sorted.end());
  for (; count > 0; --count, runs_.pop_front()) cursors.emplace_back(file_, runs_.front());

  using Head = std::pair<Rank, Cursor*>;
  const auto is_later = [](const Head& a, const Head& b) { return a.first > b.first; };
  std::vector<Head> heap;
  for (Cursor& cursor : cursors) {
    if (cursor.next()) heap.emplace_back(cursor.rank(), &cursor);
  }
  std::make_heap(heap.begin(), heap.end(), is_later);
  common::Buffer scratch;
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), is_later);
    Cursor& cursor = *heap.back().second;
    heap.pop_back();
    bool more = true;
    do {
      visit(cursor.record(scratch));
      more = cursor.next();
    } while (more && (heap.empty() || cursor.rank() <= heap.front().first));
    if (!more) continue;
    heap.emplace_back(cursor.rank(), &cursor);
    std::push_heap(heap.begin(), heap.end(), is_later);
  }
}

}  // namespace ghj::tables
