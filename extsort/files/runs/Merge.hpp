#pragma once

#include <vector>

#include "extsort/files/runs/BatchSorter.hpp"
#include "extsort/files/runs/Destination.hpp"
#include "extsort/files/runs/RunCursor.hpp"
#include "extsort/files/runs/SortBudget.hpp"

namespace extsort::files {

/// A stable k-way merge. One thread at a time cuts the next batch (see BatchCutter), while the
/// others order and write theirs.
void merge_runs(std::vector<RunCursor> runs, const Order& order, const SortBudget& budget,
                const Destination& destination);

/// Writes the records of a sorted batch, through up to `buffer_bytes` of `buffer`.
void write_records(const BatchSorter& sorted, const Destination& destination, common::Turn& turn,
                   common::Buffer& buffer, std::size_t buffer_bytes);

}  // namespace extsort::files
