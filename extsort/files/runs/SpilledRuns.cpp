#include "extsort/files/runs/SpilledRuns.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace extsort::files {
namespace {

constexpr std::size_t kMaxReadBytes = 512 << 10;
constexpr std::size_t kMaxGroupRuns = 4096;

std::uint64_t size_of(std::span<const Run> runs) {
  std::uint64_t bytes = 0;
  for (const Run& run : runs) bytes += run.size;
  return bytes;
}

}  // namespace

SpilledRuns::SpilledRuns(const common::Workspace& workspace, const SortBudget& budget)
    : workspace_(workspace), budget_(budget), files_(workspace, budget) {}

void SpilledRuns::add(std::uint64_t expected_bytes,
                      const std::function<std::size_t(const Destination&)>& write) {
  Run run;
  run.longest_bytes =
      write({.write = [&](std::string_view bytes) { files_.append(run, expected_bytes, bytes); }});
  if (run.size > 0) runs_.push_back(std::move(run));
}

std::vector<Run> SpilledRuns::start_pass(SortStats& stats) {
  ++stats.passes;
  stats.spilled_bytes += std::exchange(files_, RunFiles(workspace_, budget_)).written_bytes();
  return std::exchange(runs_, {});
}

void SpilledRuns::merge(const MergeGroup& merge_group, const Destination& output,
                        SortStats& stats) {
  stats.runs = runs_.size();
  while (true) {
    std::vector<Run> runs = start_pass(stats);
    if (next_group(runs).size() == runs.size()) {
      merge(runs, merge_group, output);
      return;
    }
    const std::string phase = "bytes merged in pass " + std::to_string(stats.passes);
    const std::uint64_t all_bytes = size_of(runs);
    for (std::span<Run> rest = runs; !rest.empty();) {
      const std::span<Run> group = next_group(rest);
      add(size_of(group), [&](const Destination& spill) {
        return merge(group, merge_group, {.write = [&](std::string_view bytes) {
                       spill.write(bytes);
                       workspace_.progress(phase, files_.written_bytes(), all_bytes);
                     }});
      });
      rest = rest.subspan(group.size());
    }
  }
}

std::optional<std::vector<RunCursor>> SpilledRuns::open_within(std::size_t bytes,
                                                               SortStats& stats) {
  const std::size_t read_bytes = std::min(bytes / runs_.size(), kMaxReadBytes);
  const auto is_long = [&](const Run& run) {
    return run.longest_bytes > budget_.short_record_bytes();
  };
  if (runs_.size() >= budget_.most_runs || read_bytes < budget_.min_read_bytes ||
      std::ranges::any_of(runs_, is_long)) {
    return std::nullopt;
  }
  stats.runs = runs_.size();
  std::vector<Run> runs = start_pass(stats);
  return open(runs, read_bytes - budget_.short_record_bytes());
}

RunCursor SpilledRuns::all_as_one(SortStats& stats) {
  std::vector<FileRange> ranges;
  for (const Run& run : start_pass(stats)) {
    ranges.insert(ranges.end(), run.ranges.begin(), run.ranges.end());
  }
  buffers_ = common::Region(kMaxReadBytes + common::kPaddingBytes);
  return {std::move(ranges), buffers_.bytes().first(kMaxReadBytes)};
}

/// Each thread's batch may hold the longest record of every run, so long records get one thread.
std::size_t SpilledRuns::threads_for(std::size_t longest_bytes) const {
  return longest_bytes > budget_.min_read_bytes ? 1 : budget_.threads;
}

std::span<Run> SpilledRuns::next_group(std::span<Run> runs) const {
  const std::size_t most = std::min({runs.size(), kMaxGroupRuns, budget_.most_runs});
  std::size_t count = 0;
  for (std::size_t bytes = 0; count < most; ++count) {
    const std::size_t longest = runs[count].longest_bytes;
    bytes += std::max(budget_.min_read_bytes, longest) + threads_for(longest) * longest;
    if (bytes > budget_.data_bytes && count >= 2) break;
  }
  return runs.first(count);
}

std::vector<RunCursor> SpilledRuns::open(std::span<Run> runs, std::size_t spare_bytes) {
  const auto buffer_bytes = [&](const Run& run) {
    return run.longest_bytes + std::min(spare_bytes, kMaxReadBytes);
  };
  std::size_t bytes = common::kPaddingBytes;
  for (const Run& run : runs) bytes += buffer_bytes(run);
  buffers_ = common::Region(bytes);
  std::vector<RunCursor> readers;
  char* buffer = buffers_.data();
  for (Run& run : runs) {
    readers.emplace_back(std::move(run.ranges), std::span(buffer, buffer_bytes(run)));
    buffer += buffer_bytes(run);
  }
  return readers;
}

std::size_t SpilledRuns::merge(std::span<Run> group, const MergeGroup& merge_group,
                               const Destination& destination) {
  std::size_t longest = 0;
  std::size_t spare_bytes = budget_.data_bytes;
  for (const Run& run : group) {
    longest = std::max(longest, run.longest_bytes);
    spare_bytes -= std::min(spare_bytes, (1 + threads_for(run.longest_bytes)) * run.longest_bytes);
  }
  SortBudget budget = budget_;
  budget.threads = threads_for(longest);
  merge_group(open(group, spare_bytes / std::max<std::size_t>(group.size(), 1)), budget,
              destination);
  return longest;
}

}  // namespace extsort::files
