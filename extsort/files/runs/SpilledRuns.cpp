#include "extsort/files/runs/SpilledRuns.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace extsort::files {
namespace {

constexpr std::size_t kMaxReadBytes = 512 << 10;
constexpr std::size_t kMaxGroupRuns = 4096;

}  // namespace

SpilledRuns::SpilledRuns(const common::Workspace& workspace, const MemoryPlan& plan)
    : workspace_(workspace), plan_(plan), file_(std::make_unique<common::SpillFile>(workspace)) {}

void SpilledRuns::add(const std::function<std::size_t(const Destination&)>& write) {
  Run run{.offset = file_->end()};
  run.longest_bytes = write({.write = [this](std::string_view bytes) { file_->append(bytes); }});
  run.size = file_->end() - run.offset;
  if (run.size > 0) runs_.push_back(run);
}

void SpilledRuns::merge(const MergeGroup& merge_group, const Destination& output,
                        SortStats& stats) {
  stats.runs = runs_.size();
  while (true) {
    count_pass(stats);
    const auto file = std::exchange(file_, std::make_unique<common::SpillFile>(workspace_));
    const std::vector<Run> runs = std::exchange(runs_, {});
    if (next_group(runs).size() == runs.size()) {
      merge(*file, runs, merge_group, output);
      return;
    }
    const std::string phase = "bytes merged in pass " + std::to_string(stats.passes);
    for (std::span<const Run> rest = runs; !rest.empty();) {
      const std::span<const Run> group = next_group(rest);
      add([&](const Destination& spill) {
        return merge(*file, group, merge_group, {.write = [&](std::string_view bytes) {
          spill.write(bytes);
          workspace_.progress(phase, file_->end(), file->end());
        }});
      });
      rest = rest.subspan(group.size());
    }
  }
}

std::optional<std::vector<RunReader>> SpilledRuns::open_within(std::size_t bytes,
                                                               SortStats& stats) const {
  if (runs_.size() >= plan_.most_runs) return std::nullopt;
  const std::size_t read_bytes = std::min(bytes / runs_.size(), kMaxReadBytes);
  std::vector<RunReader> readers;
  for (const Run& run : runs_) {
    if (read_bytes < plan_.min_read_bytes || run.longest_bytes > read_bytes / 8)
      return std::nullopt;
    readers.emplace_back(*file_, run, read_bytes);
  }
  stats.runs = runs_.size();
  count_pass(stats);
  return readers;
}

void SpilledRuns::count_pass(SortStats& stats) const {
  ++stats.passes;
  stats.spilled_bytes += file_->written_bytes();
}

RunReader SpilledRuns::all_as_one(SortStats& stats) const {
  count_pass(stats);
  return {*file_, {.size = file_->end()}, kMaxReadBytes};
}

/// Each thread's batch may hold the longest record of every run, so long records get one thread.
std::size_t SpilledRuns::threads_for(std::size_t longest_bytes) const {
  return longest_bytes > plan_.min_read_bytes ? 1 : plan_.threads;
}

std::span<const Run> SpilledRuns::next_group(std::span<const Run> runs) const {
  const std::size_t most = std::min({runs.size(), kMaxGroupRuns, plan_.most_runs});
  std::size_t count = 0;
  for (std::size_t bytes = 0; count < most; ++count) {
    const std::size_t longest = runs[count].longest_bytes;
    bytes += std::max(plan_.min_read_bytes, longest) + threads_for(longest) * longest;
    if (bytes > plan_.data_bytes && count >= 2) break;
  }
  return runs.first(count);
}

std::size_t SpilledRuns::merge(const common::SpillFile& file, std::span<const Run> group,
                               const MergeGroup& merge_group,
                               const Destination& destination) const {
  std::size_t longest = 0;
  std::size_t spare_bytes = plan_.data_bytes;
  for (const Run& run : group) {
    longest = std::max(longest, run.longest_bytes);
    spare_bytes -= std::min(spare_bytes, (1 + threads_for(run.longest_bytes)) * run.longest_bytes);
  }
  std::vector<RunReader> readers;
  for (const Run& run : group) {
    readers.emplace_back(file, run,
                         run.longest_bytes + std::min(spare_bytes / group.size(), kMaxReadBytes));
  }
  MemoryPlan plan = plan_;
  plan.threads = threads_for(longest);
  merge_group(std::move(readers), plan, destination);
  return longest;
}

}  // namespace extsort::files
