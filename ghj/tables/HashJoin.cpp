#include "ghj/tables/HashJoin.hpp"

#include <algorithm>
#include <new>

#include "common/system/Region.hpp"
#include "ghj/tables/NestedLoops.hpp"

namespace ghj::tables {
namespace {

class HashJoin {
 public:
  HashJoin(bool ignore_case, const common::Workspace& workspace, Result& result)
      : ignore_case_(ignore_case),
        workspace_(workspace),
        // An eighth of the budget is for the threads' scratch space, and long rows passing through.
        memory_(workspace.budget_bytes / 8 * 7 + Partitions::kExtraBytes),
        file_(workspace),
        state_{.kind = result.kind(),
               .workers = make_workers(workspace, result),
               .memory = memory_.bytes(),
               .file = file_} {
    if (reinterpret_cast<std::uint64_t>(memory_.data()) + memory_.size() >
        KeyTable::kAddressLimit) {
      throw std::bad_alloc();
    }
  }

  JoinStats run(const BySide<RowSource*>& sources) {
    const bool sizes_known = sources[kLeft]->size() && sources[kRight]->size();
    report("bytes read", sizes_known ? *sources[kLeft]->size() + *sources[kRight]->size() : 0);
    const std::vector<SpilledPartition> spilled =
        run_join_pass(state_, sources, KeyRule(ignore_case_, 0));
    report("spilled bytes joined", file_.end());
    join_all(spilled, 1);
    for (Worker& worker : state_.workers) worker.out.flush();
    stats_.spilled_bytes = file_.written_bytes();
    return stats_;
  }

 private:
  void report(std::string_view phase, std::uint64_t total) {
    state_.on_read = [this, phase, total, done = std::uint64_t{0}](std::size_t bytes) mutable {
      workspace_.progress(phase, done += bytes, total);
    };
  }

  void join_all(const std::vector<SpilledPartition>& partitions, std::uint64_t depth) {
    const KeyRule rule(ignore_case_, depth);
    for (SpilledPartition partition : partitions) {
      ++stats_.partitions;
      stats_.depth = std::max(stats_.depth, depth);
      if (gives_nothing(partition)) continue;
      if (has_one_key(state_, partition, rule)) {
        ++stats_.nested_loop_keys;
        join_by_nested_loops(state_, partition);
        continue;
      }
      // What a partition spills in its turn is dead once it is joined, so the next reuses the
      // space.
      const std::uint64_t end = file_.end();
      join_all(run_join_pass(state_, {&partition.rows[kLeft], &partition.rows[kRight]}, rule),
               depth + 1);
      file_.rewind(end);
    }
  }

  bool gives_nothing(const SpilledPartition& partition) const {
    return std::any_of(kSides.begin(), kSides.end(), [&](Side side) {
      return partition.rows[side].size() == 0 && !state_.kind.unmatched[other(side)];
    });
  }

  bool ignore_case_;
  const common::Workspace& workspace_;
  common::Region memory_;
  common::SpillFile file_;
  JoinState state_;
  JoinStats stats_;
};

}  // namespace

JoinStats hash_join(const BySide<RowSource*>& sources, bool ignore_case,
                    const common::Workspace& workspace, Result& result) {
  return HashJoin(ignore_case, workspace, result).run(sources);
}

}  // namespace ghj::tables
