// Each relation is sorted only until the runs of both have a page of memory each. The last merge
// then feeds the join directly (Ramakrishnan and Gehrke, section 14.4.2). The M pages of memory:
//
//   pass 0        | M pages of the relation, sorted together        |
//   later passes  | run 0 | run 1 | ...          | run M-2 | output |
//   join          | the left runs | the right runs |  ...  | output |
//
// The join reads both sides to their ends, as the formula for its cost does.

#include "ghj/SortMergeJoin.hpp"

#include <algorithm>
#include <string>

#include "common/cost/JoinCost.hpp"
#include "ghj/Machine.hpp"
#include "ghj/Runs.hpp"

namespace ghj {
namespace {

using Runs = std::vector<PageIds>;

/// Appends a page of memory to the last of `runs`, unless it is empty.
void write_run_page(const Machine& machine, uint mem_page, Runs& runs) {
  if (machine.mem->mem_page(mem_page)->empty()) return;
  runs.back().push_back(machine.mem->flushToDisk(machine.disk, mem_page));
  machine.observer.report(RunPageFlushed{mem_page, runs.back().back(), runs.size() - 1});
}

/// Sorts the records of the first `pages` pages of memory, as if they were one long page.
void sort_in_memory(Mem* mem, uint pages) {
  std::vector<Record> records;
  for (uint page = 0; page < pages; ++page) {
    records.insert(records.end(), mem->mem_page(page)->begin(), mem->mem_page(page)->end());
    mem->mem_page(page)->reset();
  }
  std::stable_sort(records.begin(), records.end(),
                   [](const Record& a, const Record& b) { return a.key_is_below(b); });
  uint page = 0;
  for (const Record& record : records) {
    if (mem->mem_page(page)->full()) ++page;
    mem->mem_page(page)->loadRecord(record);
  }
}

/// Pass 0: makes a run of every M pages.
Runs make_runs(const Machine& machine, PageRange relation) {
  Runs runs;
  for (uint next = relation.first; next < relation.second;) {
    const uint pages = std::min(machine.mem->size(), relation.second - next);
    for (uint page = 0; page < pages; ++page) machine.read(next++, page);
    sort_in_memory(machine.mem, pages);
    if (machine.mem->mem_page(0)->empty()) continue;
    machine.observer.report(BlockSorted{pages});
    runs.emplace_back();
    for (uint page = 0; page < pages; ++page) write_run_page(machine, page, runs);
  }
  return runs;
}

/// A later pass: merges every M - 1 runs into one.
Runs merge_runs(const Machine& machine, std::span<const PageIds> runs) {
  const uint output = machine.mem->size() - 1;
  Runs merged;
  for (std::size_t first = 0; first < runs.size(); first += output) {
    const auto group = runs.subspan(first, std::min<std::size_t>(output, runs.size() - first));
    machine.mem->reset();
    machine.observer.report(MergeBegun{first, first + group.size(), merged.size()});
    merged.emplace_back();
    for (RunMerger merger(machine, group, 0); !merger.done(); merger.advance()) {
      machine.mem->mem_page(output)->loadRecord(merger.least());
      machine.observer.report(RecordMerged{merger.least()});
      if (machine.mem->mem_page(output)->full()) write_run_page(machine, output, merged);
    }
    write_run_page(machine, output, merged);
    for (const PageIds& run : group) machine.discard(run);
  }
  return merged;
}

Runs sort_into_runs(const Machine& machine, PageRange relation, bool is_left, std::size_t passes) {
  Runs runs;
  for (std::size_t pass = 0; pass < passes; ++pass) {
    machine.mem->reset();
    machine.observer.report(SortPassBegun{is_left, pass});
    runs = pass == 0 ? make_runs(machine, relation) : merge_runs(machine, runs);
  }
  return runs;
}

/// Pairs all left records that have the least key with all right ones. There may be more of them
/// than memory holds, so for each page of left ones, the right runs rewind to their marks.
void join_equal_keys(RunMerger& left, RunMerger& right, OutputBuffer& output) {
  const std::string key = left.least().key();
  const std::vector<RunReader*> right_runs = right.take_all_at(key);
  for (RunReader* run : right_runs) run->mark();

  for (RunReader* left_run : left.take_all_at(key)) {
    while (left_run->is_at(key)) {
      const std::span<const Record> page = left_run->rest_of_page();
      uint count = 1;
      while (count < page.size() && page[count].key() == key) ++count;
      for (RunReader* run : right_runs) {
        for (run->return_to_mark(); run->is_at(key); run->advance()) {
          for (const Record& record : page.first(count)) output.add(record, run->record());
        }
      }
      left_run->advance(count);
    }
    left.put_back(left_run);
  }
  for (RunReader* run : right_runs) right.put_back(run);
}

}  // namespace

std::vector<uint> sort_merge_join(Disk* disk, Mem* mem, PageRange left_rel, PageRange right_rel,
                                  const Observer& observer) {
  const Machine machine{disk, mem, observer};
  const auto [left_passes, right_passes] =
      common::passes_before_join({.r = {.pages = left_rel.second - left_rel.first},
                                  .s = {.pages = right_rel.second - right_rel.first},
                                  .frames = mem->size()});
  const Runs left_runs = sort_into_runs(machine, left_rel, true, left_passes);
  const Runs right_runs = sort_into_runs(machine, right_rel, false, right_passes);

  mem->reset();
  observer.report(MergeJoinBegun{left_runs.size(), right_runs.size()});
  RunMerger left(machine, left_runs, 0);
  RunMerger right(machine, right_runs, static_cast<uint>(left_runs.size()));
  OutputBuffer output(machine, true);
  const auto is_behind = [](const RunMerger& side, const RunMerger& other) {
    return other.done() || (!side.done() && side.least().key_is_below(other.least()));
  };
  const auto skip = [&](RunMerger& side, const RunMerger& other) {
    observer.report(
        RecordSkipped{side.least(), &side == &left, other.done() ? nullptr : &other.least()});
    side.advance();
  };
  while (!left.done() || !right.done()) {
    if (is_behind(left, right)) {
      skip(left, right);
    } else if (is_behind(right, left)) {
      skip(right, left);
    } else {
      observer.report(KeysMet{left.least(), right.least()});
      join_equal_keys(left, right, output);
    }
  }
  return output.finish();
}

}  // namespace ghj
