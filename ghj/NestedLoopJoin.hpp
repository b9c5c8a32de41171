#pragma once

#include <vector>

#include "ghj/Disk.hpp"
#include "ghj/Events.hpp"
#include "ghj/Mem.hpp"

namespace ghj {

/// Block nested loop join in the M pages of `mem`. The outer relation is the one that costs fewer
/// reads, the left one on a tie. The result has the same form as that of `probe`.
std::vector<uint> nested_loop_join(Disk* disk, Mem* mem, PageRange left_rel, PageRange right_rel,
                                   const Observer& observer = {});

}  // namespace ghj
