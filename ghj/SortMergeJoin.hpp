#pragma once

#include <vector>

#include "ghj/Disk.hpp"
#include "ghj/Events.hpp"
#include "ghj/Mem.hpp"

namespace ghj {

/// Sort-merge join in the M pages of `mem`. The result has the same form as that of `probe`, and is
/// in order of key.
std::vector<uint> sort_merge_join(Disk* disk, Mem* mem, PageRange left_rel, PageRange right_rel,
                                  const Observer& observer = {});

}  // namespace ghj
