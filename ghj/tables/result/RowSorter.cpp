#include "ghj/tables/result/RowSorter.hpp"

#include <algorithm>
#include <new>
#include <vector>

#include "common/bytes/Bytes.hpp"
#include "common/keys/MergeHeap.hpp"
#include "common/system/Buffer.hpp"

namespace ghj::tables {
namespace {

constexpr std::size_t kRunBlockBytes = 32 << 10;
constexpr std::size_t kMinBufferBytes = 64 << 10;
constexpr std::size_t kMinFanIn = 16;

struct EntryHeader {
  std::uint64_t first;
  std::uint64_t second;
  std::uint64_t size;
};

}  // namespace

/// Writes a run whose size is known.
class RowSorter::RunWriter {
 public:
  RunWriter(RowSorter& sorter, std::uint64_t size)
      : sorter_(sorter), begin_(sorter.file_.reserve(size)), end_(begin_) {}

  void add(const Entry& entry) {
    char* header = block_.room_for(sizeof(EntryHeader));
    common::store(header, EntryHeader{entry.key.first, entry.key.second, entry.bytes.size()});
    block_.end_at(header + sizeof(EntryHeader));
    if (block_.size() + entry.bytes.size() < kRunBlockBytes) return block_.append(entry.bytes);
    write(block_.view());
    block_.clear();
    entry.bytes.size() < kRunBlockBytes ? block_.append(entry.bytes) : write(entry.bytes);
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

  RowSorter& sorter_;
  std::uint64_t begin_;
  std::uint64_t end_;
  common::Buffer block_;
};

/// A place in a sorted buffer, or in a run. An entry that is longer than a block stays on disk
/// until its turn, so the merge holds only one such.
class RowSorter::Cursor {
 public:
  explicit Cursor(std::span<const Entry> buffer) : sorted_(buffer) {}
  Cursor(const common::SpillFile& file, Run run) : file_(&file), run_(run) {}

  /// Moves to the next entry; the first call moves to the first. Returns false at the end.
  bool next() {
    if (!sorted_.empty()) {
      entry_ = sorted_.front();
      sorted_ = sorted_.subspan(1);
      return true;
    }
    if (run_.begin == run_.end) return false;
    const auto header = common::load<EntryHeader>(take(sizeof(EntryHeader)).data());
    is_long_ = header.size > kRunBlockBytes;
    entry_ = {{header.first, header.second}, is_long_ ? std::string_view() : take(header.size)};
    if (is_long_) {
      long_bytes_ = {run_.begin, run_.begin + header.size};
      run_.begin = long_bytes_.end;
      unread_ = {};
    }
    return true;
  }

  const SortKey& key() const { return entry_.key; }

  const Entry& entry(common::Buffer& scratch) {
    if (is_long_) {
      const std::size_t size = long_bytes_.end - long_bytes_.begin;
      file_->read_at(long_bytes_.begin, {scratch.room_for(size), size});
      entry_.bytes = {scratch.data(), size};
    }
    return entry_;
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

  Entry entry_;
  std::span<const Entry> sorted_;
  const common::SpillFile* file_ = nullptr;
  Run run_;  ///< What is left of it. `unread_` is a copy of its start.
  common::Buffer block_;
  std::string_view unread_;
  bool is_long_ = false;
  Run long_bytes_;
};

RowSorter::RunBuffer::RunBuffer(RowSorter& sorter, std::size_t bytes)
    : sorter_(sorter),
      memory_(bytes + common::kPaddingBytes),
      free_(memory_.data()),
      end_(reinterpret_cast<Entry*>(memory_.data()) + bytes / sizeof(Entry)) {}

void RowSorter::RunBuffer::add(const Entry& entry) {
  const auto fits = [&] {
    const auto room = static_cast<std::size_t>(reinterpret_cast<char*>(first_) - free_);
    return entry.bytes.size() + sizeof(Entry) <= room;
  };
  if (!fits()) {
    sorter_.write_run(sort());
    free_ = memory_.data();
    first_ = end_;
    if (!fits()) return sorter_.write_run({&entry, 1});
  }
  new (--first_) Entry{entry.key, {free_, entry.bytes.size()}};
  free_ = common::copy_short(free_, entry.bytes);
}

std::span<const RowSorter::Entry> RowSorter::RunBuffer::sort() {
  const auto is_before = [](const Entry& a, const Entry& b) { return a.key < b.key; };
  // When the left table probes, its rows often come in order.
  std::reverse(first_, end_);
  if (!std::is_sorted(first_, end_, is_before)) std::sort(first_, end_, is_before);
  return {first_, end_};
}

RowSorter::RunBuffer& RowSorter::new_buffer() {
  const std::size_t bytes = memory_.buffer_bytes / threads_;
  const std::scoped_lock lock(mutex_);
  return buffers_.emplace_back(*this, std::max(bytes, kMinBufferBytes));
}

void RowSorter::write_run(std::span<const Entry> entries) {
  if (entries.empty()) return;
  std::uint64_t size = 0;
  for (const Entry& entry : entries) size += sizeof(EntryHeader) + entry.bytes.size();
  RunWriter run(*this, size);
  for (const Entry& entry : entries) run.add(entry);
  run.finish();
}

void RowSorter::merge(const std::function<void(const Entry&)>& visit) {
  std::vector<std::span<const Entry>> sorted(buffers_.size());
  common::run_in_parallel(threads_, sorted.size(),
                          [&](std::size_t, std::size_t i) { sorted[i] = buffers_[i].sort(); });
  const std::size_t fan_in = std::max(kMinFanIn, memory_.merge_bytes / kRunBlockBytes);
  while (runs_.size() > fan_in) {
    const std::size_t count = std::min(fan_in, runs_.size() - fan_in + 1);
    std::uint64_t size = 0;
    for (std::size_t i = 0; i < count; ++i) size += runs_[i].end - runs_[i].begin;
    RunWriter run(*this, size);
    merge_runs(count, {}, [&](const Entry& entry) { run.add(entry); });
    run.finish();
  }
  merge_runs(runs_.size(), sorted, visit);
}

void RowSorter::merge_runs(std::size_t count, std::span<const std::span<const Entry>> sorted,
                           const std::function<void(const Entry&)>& visit) {
  std::vector<Cursor> cursors(sorted.begin(), sorted.end());
  for (; count > 0; --count, runs_.pop_front()) cursors.emplace_back(file_, runs_.front());

  common::MergeHeap<std::pair<SortKey, Cursor*>> heap;
  for (Cursor& cursor : cursors) {
    if (cursor.next()) heap.push({cursor.key(), &cursor});
  }
  common::Buffer scratch;
  while (!heap.empty()) {
    Cursor& cursor = *heap.top().second;
    visit(cursor.entry(scratch));
    cursor.next() ? heap.replace_top({cursor.key(), &cursor}) : heap.pop();
  }
}

}  // namespace ghj::tables
