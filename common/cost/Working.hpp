#pragma once

#include <string>

#include "common/cost/JoinCost.hpp"
#include "common/cost/SortCost.hpp"

// The working of a cost, as lines that are indented by two spaces.

namespace common {

/// A line for each pass, and the total. `in_detail` adds the runs' lengths, reads, writes and
/// seeks.
std::string describe_passes(const SortModel& sort, bool in_detail = false);

/// The time that `io` takes, in seconds.
std::string describe_time(const IoCount& io, double seek_ms, double transfer_ms);

/// A line for each phase, the total, and a merge's worst case. Empty if the method cannot run.
std::string describe_phases(const JoinCost& cost);

}  // namespace common
