#pragma once

#include <vector>

#include "ghj/Bucket.hpp"
#include "ghj/Disk.hpp"
#include "ghj/Events.hpp"
#include "ghj/Mem.hpp"

// Grace hash join (Kitsuregawa, Tanaka and Moto-oka, 1983) in the M pages of `mem`.

namespace ghj {

/// Partitions both relations into M - 1 buckets, so that records with equal keys share a bucket.
/// No disk page mixes relations or buckets.
std::vector<Bucket> partition(Disk* disk, Mem* mem, PageRange left_rel, PageRange right_rel,
                              const Observer& observer = {});

/// Joins each bucket's two sides, and returns the disk pages of the result. They hold pairs, left
/// record first, and all but the last are full.
std::vector<uint> probe(Disk* disk, Mem* mem, std::vector<Bucket>& partitions,
                        const Observer& observer = {});

}  // namespace ghj
