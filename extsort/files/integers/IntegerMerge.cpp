#include "extsort/files/integers/IntegerMerge.hpp"

#include <atomic>
#include <utility>

#include "common/keys/MergeHeap.hpp"
#include "common/keys/RadixSort.hpp"

namespace extsort::files {
namespace {

/// The keys of one step of a merge: those of `blocks` from `from` on, up to and including `last`.
///
/// Equal keys may fill any number of ranges, and each copy must come out once. So a block that is
/// not finished here keeps its copies of `last` for the range that finishes it.
struct KeyRange {
  std::uint64_t from = 0;
  std::uint64_t last = 0;
  common::Buffer blocks;
  std::size_t finished_bytes = 0;  ///< Of `blocks`; the unfinished ones follow.
  std::size_t most_keys = 0;
};

class RangeCutter {
 public:
  RangeCutter(std::vector<RunCursor> runs, bool unique, std::size_t range_keys)
      : runs_(std::move(runs)), unique_(unique), range_keys_(range_keys) {
    for (RunCursor& run : runs_) {
      if (run.next_segment<KeyBlock>(0)) ends_.push(end_of(run));
    }
  }

  bool cut(KeyRange& range) {
    if (ends_.empty()) return false;
    range.from = next_from_;
    range.blocks.clear();
    range.most_keys = 0;
    const auto take = [&range](const RunCursor& run) {
      range.blocks.append(run.segment());
      range.most_keys += KeyBlock(run.last()).count();
    };
    while (!ends_.empty() && range.most_keys < range_keys_) {
      RunCursor& lowest = *ends_.top().second;
      range.last = ends_.top().first;
      take(lowest);
      lowest.next_segment<KeyBlock>(0) ? ends_.replace_top(end_of(lowest)) : ends_.pop();
    }
    range.finished_bytes = range.blocks.size();
    // Where one copy is wanted, this range has given it.
    next_from_ = range.last + (unique_ ? 1 : 0);
    for (const RunCursor& run : runs_) {
      if (!run.segment().empty() && KeyBlock(run.last()).first() < range.last) take(run);
    }
    return true;
  }

 private:
  using End = std::pair<std::uint64_t, RunCursor*>;

  static End end_of(RunCursor& run) { return {KeyBlock(run.last()).last(), &run}; }

  std::vector<RunCursor> runs_;
  bool unique_;
  std::size_t range_keys_;
  common::MergeHeap<End> ends_;
  std::uint64_t next_from_ = 0;
};

std::span<std::uint64_t> decode(const KeyRange& range, common::Buffer& room) {
  auto* const begin =
      reinterpret_cast<std::uint64_t*>(room.room_for(range.most_keys * sizeof(std::uint64_t)));
  std::uint64_t* end = begin;
  const std::string_view blocks = range.blocks.view();
  for (const char* at = blocks.begin(); at < blocks.end(); at = KeyBlock(at).end()) {
    const bool is_finished = at < blocks.begin() + range.finished_bytes;
    end = KeyBlock(at).decode(end, range.from,
                              std::max(range.from, range.last + (is_finished ? 1 : 0)));
  }
  return {begin, end};
}

}  // namespace

MergedKeys merge_integers(std::vector<RunCursor> runs, const IntegerLines& lines,
                          const Order& order, const SortBudget& budget,
                          const Destination& destination) {
  struct alignas(common::kCacheLineBytes) Worker {
    KeyRange range;
    common::Buffer keys;
    common::Buffer output;  ///< Before that, the sort's scratch space.
  };
  std::vector<Worker> workers(budget.threads);
  RangeCutter cutter(std::move(runs), order.unique, budget.range_keys());
  std::atomic<std::uint64_t> wanted = order.limit;
  MergedKeys merged;

  const auto write = [&](Worker& worker, common::Turn& turn) {
    std::span<std::uint64_t> keys = decode(worker.range, worker.keys);
    common::radix_sort(keys, worker.output);
    if (order.unique) keys = {keys.begin(), std::unique(keys.begin(), keys.end())};
    if (order.limit != Order::kNoLimit) {
      turn.wait();
      keys = keys.first(std::min<std::uint64_t>(keys.size(), wanted));
      wanted -= keys.size();
    }
    if (keys.empty()) return;
    worker.output.clear();
    destination.terminator ? lines.print(keys, worker.output)
                           : KeyBlock::encode(keys, budget.block_keys(), worker.output);
    turn.wait();
    destination.write(worker.output.view());
    merged = {merged.count + keys.size(), keys.back()};
  };
  common::run_workers(
      workers,
      [&](Worker& worker, common::Turn& /*turn*/) {
        return wanted > 0 && cutter.cut(worker.range);
      },
      write);
  return merged;
}

}  // namespace extsort::files
