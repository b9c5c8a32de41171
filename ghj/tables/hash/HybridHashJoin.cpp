#include "ghj/tables/hash/HybridHashJoin.hpp"

#include <algorithm>
#include <atomic>
#include <memory>
#include <mutex>
#include <new>

#include "common/system/Region.hpp"
#include "ghj/tables/hash/JoinBudget.hpp"
#include "ghj/tables/hash/NestedLoops.hpp"

namespace ghj::tables {
namespace {

class HybridHashJoin {
 public:
  HybridHashJoin(bool ignore_case, const common::Workspace& workspace, Result& result)
      : ignore_case_(ignore_case),
        workspace_(workspace),
        memory_(JoinBudget{workspace}.partition_bytes() + Partitions::kExtraBytes),
        workers_(make_workers(workspace, result)),
        state_{.result = result, .workers = workers_, .memory = memory_.bytes()},
        first_files_(common::spill_files_per_pass()),
        partitions_left_(first_files_.size()),
        later_file_(std::make_unique<common::SpillFile>(workspace)) {
    if (reinterpret_cast<std::uint64_t>(memory_.data()) + memory_.size() >
        KeyTable::kAddressLimit) {
      throw std::bad_alloc();
    }
    for (auto& file : first_files_) file = std::make_unique<common::SpillFile>(workspace);
  }

  JoinStats run(const BySide<RowSource*>& sources) {
    const bool sizes_known = sources[kLeft]->size() && sources[kRight]->size();
    report("bytes read", sizes_known ? *sources[kLeft]->size() + *sources[kRight]->size() : 0);
    const std::vector<SpilledPartition> spilled =
        run_join_pass(state_, sources, KeyRule(ignore_case_, 0), first_files_);
    for (const auto& file : first_files_) stats_.spilled_bytes += file->written_bytes();
    report("spilled bytes joined", stats_.spilled_bytes);

    for (const SpilledPartition& partition : spilled) ++partitions_left_[partition.file];
    std::vector<SpilledPartition> small;
    for (const SpilledPartition& partition : spilled) {
      if (suits_one_thread(partition)) {
        small.push_back(partition);
      } else {
        join(partition, 1);
        release(partition);
      }
    }
    join_in_parallel(small);

    for (JoinWorker& worker : workers_) worker.out.flush();
    stats_.spilled_bytes += later_file_->written_bytes();
    return stats_;
  }

 private:
  void report(std::string_view phase, std::uint64_t total) {
    read_bytes_ = 0;
    state_.on_read = [this, phase, total](std::size_t bytes) {
      const std::scoped_lock lock(mutex_);
      workspace_.progress(phase, read_bytes_ += bytes, total);
    };
  }

  /// Returns the subpartitions that did not fit.
  std::vector<SpilledPartition> run_pass(JoinState& state, SpilledPartition partition,
                                         std::uint64_t depth) {
    return run_join_pass(state, {&partition.rows[kLeft], &partition.rows[kRight]},
                         KeyRule(ignore_case_, depth), {&later_file_, 1});
  }

  void count(std::size_t partitions, std::uint64_t depth) {
    stats_.partitions += partitions;
    if (partitions > 0) stats_.depth = std::max(stats_.depth, depth);
  }

  /// Joins recursively, with all the threads and all the memory.
  void join(const SpilledPartition& partition, std::uint64_t depth) {
    count(1, depth);
    if (has_empty_result(partition)) return;
    if (has_one_key(state_, partition, KeyRule(ignore_case_, depth))) {
      ++stats_.nested_loop_keys;
      return join_by_nested_loops(state_, partition);
    }
    // What a partition spills in its turn is dead once it is joined, so the next reuses the space.
    const std::uint64_t end = later_file_->end();
    for (const SpilledPartition& part : run_pass(state_, partition, depth)) join(part, depth + 1);
    later_file_->rewind(end);
  }

  std::size_t bytes_per_thread() const {
    return memory_.size() / workers_.size() / common::kCacheLineBytes * common::kCacheLineBytes;
  }

  /// Whether it is likely to fit in a thread's share of the memory, has no long row, and is too
  /// small a part of the work to keep the other threads waiting at the end.
  bool suits_one_thread(const SpilledPartition& partition) const {
    const auto& [left, right] = partition.rows;
    const auto [smaller, larger] = std::minmax({left.size().value_or(0), right.size().value_or(0)});
    return !partition.one_hash && smaller > 0 &&
           2 * (smaller + Partitions::kExtraBytes) <= bytes_per_thread() &&
           std::max(left.largest_block(), right.largest_block()) <= workers_[0].chunk_bytes &&
           larger <= stats_.spilled_bytes / 4 / workers_.size();
  }

  /// Each thread joins whole partitions by itself, and so shares no lock and no table.
  void join_in_parallel(const std::vector<SpilledPartition>& partitions) {
    count(partitions.size(), 1);
    std::vector<std::vector<SpilledPartition>> left_over(partitions.size());
    common::run_in_parallel(
        workers_.size(), partitions.size(), [&](std::size_t thread, std::size_t i) {
          JoinState own = state_;
          own.workers = state_.workers.subspan(thread, 1);
          own.memory = state_.memory.subspan(thread * bytes_per_thread(), bytes_per_thread());
          left_over[i] = run_pass(own, partitions[i], 1);
          release(partitions[i]);
        });
    for (const std::vector<SpilledPartition>& parts : left_over) {
      for (const SpilledPartition& part : parts) join(part, 2);
    }
  }

  /// Closes a file of the first pass after its last partition. Threads may call it at once.
  void release(const SpilledPartition& partition) {
    if (--partitions_left_[partition.file] == 0) first_files_[partition.file].reset();
  }

  bool has_empty_result(const SpilledPartition& partition) const {
    return std::any_of(kSides.begin(), kSides.end(), [&](Side side) {
      return partition.rows[side].size() == 0 && !state_.result.kind().unmatched[other(side)];
    });
  }

  bool ignore_case_;
  const common::Workspace& workspace_;
  common::Region memory_;
  std::vector<JoinWorker> workers_;
  JoinState state_;
  /// The first pass spills to several files. The result can then reuse the disk space and cached
  /// pages of one that is done, and threads seldom wait for the same file.
  std::vector<std::unique_ptr<common::SpillFile>> first_files_;
  std::vector<std::atomic<std::size_t>> partitions_left_;  ///< In each of those files.
  std::unique_ptr<common::SpillFile> later_file_;          ///< For all later passes.
  std::mutex mutex_;                                       ///< For reports of progress.
  std::uint64_t read_bytes_ = 0;
  JoinStats stats_;
};

}  // namespace

JoinStats hybrid_hash_join(const BySide<RowSource*>& sources, bool ignore_case,
                           const common::Workspace& workspace, Result& result) {
  return HybridHashJoin(ignore_case, workspace, result).run(sources);
}

}  // namespace ghj::tables
