#pragma once

#include <functional>
#include <string>
#include <vector>

#include "common/io/Workspace.hpp"
#include "common/table/FormattedOutput.hpp"
#include "extsort/files/formats/RecordFormat.hpp"
#include "extsort/files/runs/SpilledRuns.hpp"

namespace extsort::files {

/// What to sort, and with what means.
struct SortJob {
  const std::vector<std::string>& paths;
  RecordFormat& format;
  const common::Workspace& workspace;
  std::uint64_t limit;    ///< See Order.
  std::size_t most_runs;  ///< See SortBudget.
  std::function<void()> on_inputs_read;
  bool reads_all_first;  ///< Even a merge or a check gives nothing before `on_inputs_read`.

  Order order() const {
    Order order = format.order();
    order.limit = limit;
    return order;
  }
  SortBudget budget() const { return {workspace, most_runs}; }
};

/// External merge sort of the job's files into `output`, within the workspace's budget.
///
/// Sorted batches (see RunFormation) collect in memory. If the input ends first, they are merged
/// straight into the output; otherwise they become a run whenever memory is full, and the runs are
/// merged.
SortStats sort_files(const SortJob& job, common::FormattedOutput& output);

/// The phase that progress reports, before each write to the output.
inline constexpr std::string_view kOutputPhase = "bytes written";

/// Writes the header, and returns a Destination for the records that reports progress.
Destination start_output(const SortJob& job, common::Sink& output, std::uint64_t expected_bytes);

}  // namespace extsort::files
