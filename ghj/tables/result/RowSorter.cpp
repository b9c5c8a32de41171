#include "ghj/tables/result/RowSorter.hpp"

#include <algorithm>
#include <new>

#include "common/bytes/Bytes.hpp"

namespace ghj::tables {
namespace {

constexpr std::size_t kRunBlockBytes = 32 << 10;
/// The system caches larger writes in larger pages, which costs it less.
constexpr std::size_t kMaxWriteBytes = 256 << 10;
/// Smaller runs go to one file.
constexpr std::size_t kMinDividedRunBytes = 1 << 20;
constexpr std::size_t kMinBufferBytes = 64 << 10;
constexpr std::size_t kMinFanIn = 16;

struct EntryHeader {
  std::uint64_t first;
  std::uint64_t second;
  std::uint64_t size;
};

}  // namespace

/// Writes an extent whose size is known.
class RowSorter::ExtentWriter {
 public:
  /// `block` is scratch space.
  ExtentWriter(RowSorter& sorter, std::size_t file, std::uint64_t size, common::Buffer& block)
      : file_(*sorter.files_[file].file),
        block_(block),
        block_bytes_(std::clamp(sorter.bytes_per_buffer() / 32, kRunBlockBytes, kMaxWriteBytes)) {
    extent_.begin = extent_.end = file_.reserve(size);
    extent_.file = static_cast<std::uint32_t>(file);
    sorter.spilled_bytes_ += size;
    block_.room_for(block_bytes_ + sizeof(EntryHeader));
  }

  void add(const Entry& entry) {
    char* header = block_.room_for(sizeof(EntryHeader));
    common::store(header, EntryHeader{entry.key.first, entry.key.second, entry.bytes.size()});
    block_.end_at(header + sizeof(EntryHeader));
    if (block_.size() + entry.bytes.size() < block_bytes_) return block_.append(entry.bytes);
    write(block_.view());
    block_.clear();
    entry.bytes.size() < block_bytes_ ? block_.append(entry.bytes) : write(entry.bytes);
  }

  Extent finish() {
    write(block_.view());
    block_.clear();
    return extent_;
  }

 private:
  void write(std::string_view bytes) {
    file_.write_at(std::exchange(extent_.end, extent_.end + bytes.size()), bytes);
  }

  common::SpillFile& file_;
  common::Buffer& block_;
  std::size_t block_bytes_;
  Extent extent_;
};

/// A place in a sorted buffer, or in a run. An entry that is longer than a block stays on disk
/// until its turn, so the merge holds only one such.
class RowSorter::Cursor {
 public:
  explicit Cursor(std::span<const Entry> buffer) : sorted_(buffer) {}
  /// Takes the oldest run.
  explicit Cursor(RowSorter& sorter) : sorter_(&sorter) {
    for (; run_.empty() || !run_.back().ends_run; sorter.extents_.pop_front()) {
      run_.push_back(sorter.extents_.front());
    }
    --sorter.runs_;
    std::ranges::reverse(run_);
  }

  /// Moves to the next entry; the first call moves to the first. Returns false at the end.
  bool next() {
    if (!sorted_.empty()) {
      entry_ = sorted_.front();
      sorted_ = sorted_.subspan(1);
      return true;
    }
    if (!run_.empty() && run_.back().begin == run_.back().end) {
      sorter_->release(run_.back());
      run_.pop_back();
    }
    if (run_.empty()) return false;
    const auto header = common::load<EntryHeader>(take(sizeof(EntryHeader)).data());
    long_bytes_ = header.size > kRunBlockBytes ? header.size : 0;
    entry_ = {{header.first, header.second},
              long_bytes_ > 0 ? std::string_view() : take(header.size)};
    return true;
  }

  const SortKey& key() const { return entry_.key; }

  /// To be called once for each entry.
  const Entry& read_entry(common::Buffer& scratch) {
    if (long_bytes_ > 0) {
      entry_.bytes = read(scratch, long_bytes_);
      run_.back().begin += long_bytes_;
      unread_ = {};
    }
    return entry_;
  }

 private:
  std::string_view read(common::Buffer& buffer, std::size_t size) const {
    const Extent& extent = run_.back();
    sorter_->files_[extent.file].file->read_at(extent.begin, {buffer.room_for(size), size});
    return {buffer.data(), size};
  }

  /// The next bytes of the run, at most a block.
  std::string_view take(std::size_t size) {
    Extent& extent = run_.back();
    if (unread_.size() < size) {
      unread_ = read(block_, std::min<std::uint64_t>(kRunBlockBytes, extent.end - extent.begin));
    }
    const std::string_view bytes = unread_.substr(0, size);
    unread_.remove_prefix(size);
    extent.begin += size;
    return bytes;
  }

  Entry entry_;
  std::span<const Entry> sorted_;
  RowSorter* sorter_ = nullptr;
  std::vector<Extent> run_;  ///< What is left of it, last to first. `unread_` copies its start.
  common::Buffer block_;
  std::string_view unread_;
  std::size_t long_bytes_ = 0;  ///< Of an entry that is still on disk.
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
    sorter_.write_run(take());
    if (!fits()) return sorter_.write_run({&entry, 1});
  }
  new (--first_) Entry{entry.key, {free_, entry.bytes.size()}};
  free_ = common::copy_short(free_, entry.bytes);
}

std::span<const RowSorter::Entry> RowSorter::RunBuffer::take() {
  const auto is_before = [](const Entry& a, const Entry& b) { return a.key < b.key; };
  // When the left table probes, its rows often come in order.
  std::reverse(first_, end_);
  if (!std::is_sorted(first_, end_, is_before)) std::sort(first_, end_, is_before);
  free_ = memory_.data();
  return {std::exchange(first_, end_), end_};
}

RowSorter::RowSorter(const common::Workspace& workspace, Memory memory)
    : threads_(workspace.usable_threads()),
      memory_(memory),
      files_(bytes_per_buffer() < kMinDividedRunBytes ? 1 : common::spill_files_per_pass()) {
  for (RunFile& file : files_) file.file = std::make_unique<common::SpillFile>(workspace);
}

std::size_t RowSorter::bytes_per_buffer() const {
  return std::max(memory_.buffer_bytes / threads_, kMinBufferBytes);
}

RowSorter::RunBuffer& RowSorter::new_buffer() {
  const std::scoped_lock lock(mutex_);
  return buffers_.emplace_back(*this, bytes_per_buffer());
}

void RowSorter::write_run(std::span<const Entry> entries) {
  if (entries.empty()) return;
  const auto count_up_to = [&entries](std::uint64_t bound) {
    const auto end = std::ranges::partition_point(
        entries, [bound](const Entry& entry) { return entry.key.first <= bound; });
    return static_cast<std::size_t>(end - entries.begin());
  };
  // Each file gets an equal share of the keys seen so far. Later keys only widen the shares.
  std::unique_lock lock(mutex_);
  if (const std::size_t count = count_up_to(kLast - 1); count > 0) {
    highest_ = std::max(highest_, entries[count - 1].key.first);
  }
  const std::uint64_t share = highest_ / files_.size();
  lock.unlock();

  std::vector<Extent> extents;
  common::Buffer block;
  for (std::size_t file = 0; !entries.empty(); ++file) {
    const auto part =
        entries.first(count_up_to(file + 1 < files_.size() ? (file + 1) * share : kLast));
    if (part.empty()) continue;
    entries = entries.subspan(part.size());
    std::uint64_t size = 0;
    for (const Entry& entry : part) size += sizeof(EntryHeader) + entry.bytes.size();
    ExtentWriter writer(*this, file, size, block);
    for (const Entry& entry : part) writer.add(entry);
    extents.push_back(writer.finish());
  }
  add_run(extents);
}

void RowSorter::add_run(std::span<const Extent> extents) {
  const std::scoped_lock lock(mutex_);
  for (const Extent& extent : extents) {
    extents_.push_back(extent);
    ++files_[extent.file].unread_extents;
  }
  extents_.back().ends_run = true;
  ++runs_;
}

void RowSorter::merge_runs(std::size_t count) {
  std::uint64_t size = 0;
  for (std::size_t i = 0, runs = 0; runs < count; ++i) {
    size += extents_[i].end - extents_[i].begin;
    runs += extents_[i].ends_run;
  }
  common::Buffer block;
  ExtentWriter writer(*this, files_.size() - 1, size, block);
  for (Merge merge(*this, count); merge.next();) writer.add(merge.entry());
  const Extent merged = writer.finish();
  add_run({&merged, 1});
}

void RowSorter::release(const Extent& extent) {
  RunFile& file = files_[extent.file];
  if (--file.unread_extents == 0 && &file != &files_.back()) file.file.reset();
}

RowSorter::Merge::Merge(RowSorter& sorter) {
  std::vector<std::span<const Entry>> sorted(sorter.buffers_.size());
  common::run_in_parallel(sorter.threads_, sorted.size(), [&](std::size_t, std::size_t i) {
    sorted[i] = sorter.buffers_[i].take();
  });
  for (const std::span<const Entry> buffer : sorted) cursors_.emplace_back(buffer);
  const std::size_t fan_in = std::max(kMinFanIn, sorter.memory_.merge_bytes / kRunBlockBytes);
  while (sorter.runs_ > fan_in) sorter.merge_runs(std::min(fan_in, sorter.runs_ - fan_in + 1));
  open_runs(sorter, sorter.runs_);
}

RowSorter::Merge::Merge(RowSorter& sorter, std::size_t runs) { open_runs(sorter, runs); }

RowSorter::Merge::~Merge() = default;

void RowSorter::Merge::open_runs(RowSorter& sorter, std::size_t runs) {
  for (; runs > 0; --runs) cursors_.emplace_back(sorter);
  for (Cursor& cursor : cursors_) {
    if (cursor.next()) heap_.push({cursor.key(), &cursor});
  }
}

bool RowSorter::Merge::next() {
  if (entry_ != nullptr) {
    Cursor& cursor = *heap_.top().second;
    cursor.next() ? heap_.replace_top({cursor.key(), &cursor}) : heap_.pop();
  }
  entry_ = heap_.empty() ? nullptr : &heap_.top().second->read_entry(long_entry_);
  return entry_ != nullptr;
}

}  // namespace ghj::tables
