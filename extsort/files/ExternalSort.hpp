#pragma once

#include <string>
#include <vector>

#include "common/io/SpillFile.hpp"
#include "extsort/files/formats/Input.hpp"
#include "extsort/files/runs/SpilledRuns.hpp"

namespace extsort::files {

/// External merge sort of the files at `paths` into `output`, within the workspace's budget.
///
/// Sorted batches (see Loader) collect in memory. If the input ends first, they are merged straight
/// into the output; otherwise each memoryful becomes a run, and the runs are merged.
SortStats sort_files(const std::vector<std::string>& paths, Format& format,
                     const common::Workspace& workspace, common::File& output);

/// The phase that progress reports, before each write to the output.
inline constexpr std::string_view kOutputPhase = "bytes written";

/// Writes the header, and returns a Destination for the records that reports progress.
Destination start_output(const Format& format, const common::Workspace& workspace,
                         common::File& output, std::uint64_t expected_bytes);

}  // namespace extsort::files
