// Grace hash join in two passes. The first partitions each table by h1. The second builds a hash
// table by h2 on each partition of R, and probes it with the same partition of S.
//
//   pass 1   | input | an output buffer for each partition           |
//   pass 2   | input | tails of R | tails of S | output | hash table |
//
// P_R <= (B-2)^2 / 2, so with B-1 partitions one of R takes about half of the frames. Only keys
// chosen against h1 make one outgrow the hash table. It is then joined a block at a time.

#include <algorithm>
#include <bit>
#include <vector>

#include "ghj/paged/HashTable.hpp"
#include "ghj/paged/Joins.hpp"
#include "ghj/paged/Limits.hpp"
#include "ghj/paged/PartitionedTable.hpp"

namespace ghj::paged {
namespace {

/// Few partitions make for large writes, and small ones for a hash table that stays in the cache.
/// Writes cost more, so an output buffer is the largest power of two of pages that keeps the
/// load factor of the hash table under a half.
PartitionedTable::Plan plan_partitions(int r_pages, Frames frames) {
  const Frames input = frames.take(std::clamp(frames.count / 32, 1, kBatchPages));
  const int least_partitions = divide_up(r_pages, frames.count * 7 / 16);
  const auto buffer_pages = static_cast<int>(std::bit_floor(
      static_cast<unsigned>(std::clamp(frames.count / least_partitions, 1, kBatchPages))));
  const int partitions = frames.count / buffer_pages;
  return {
      .input = input, .buffers = frames.take(partitions * buffer_pages), .partitions = partitions};
}

/// For each partition, the result pages that the matches of the next one may fill. Distinct keys
/// match at most once for each tuple of R, so until this partition is joined those pages are idle.
std::vector<Extent> idle_result_pages(Layout layout, const PartitionedTable& r, int partitions) {
  std::vector<Extent> idle;
  std::size_t tuples = r.tuple_count(0);
  for (std::size_t i = 1; i < static_cast<std::size_t>(partitions); ++i) {
    const int first = pages_for(tuples);
    tuples += r.tuple_count(i);
    idle.push_back({layout.result().first + first, pages_for(tuples) - first});
  }
  return idle;
}

/// If `borrow`, the partitions of S lie on idle result pages, so the file grows about half as much.
int partition_and_join(File& file, Layout layout, Frames frames, bool borrow) {
  const PartitionedTable::Plan plan = plan_partitions(layout.r_pages, frames);
  PartitionedTable r(file, layout.r(), layout.first_scratch_page(), plan);
  const std::vector<Extent> lent =
      borrow ? idle_result_pages(layout, r, plan.partitions) : std::vector<Extent>();
  PartitionedTable s(file, layout.s(), r.end_page(), plan, lent);

  const Frames input = frames.take(plan.input.count);
  const PartitionedTable::Window r_window{.input = input, .tail = frames.take(1)};
  const PartitionedTable::Window s_window{.input = input, .tail = frames.take(1)};
  TupleWriter result(file, layout.result(), frames.take(input.count));
  HashTable table(frames);

  for (std::size_t i = 0; i < static_cast<std::size_t>(plan.partitions); ++i) {
    result.set_room(i < lent.size() ? lent[i].first - layout.result().first : layout.r_pages);
    for (std::size_t begin = 0, end = 0; begin < r.tuple_count(i); begin = end) {
      end = r.tuple_count(i);
      if (end - begin > table.capacity()) {
        end = begin + table.capacity() / kTuplesPerPage * kTuplesPerPage;
      }
      table.reset(end - begin);
      r.read(i, begin, end, r_window, [&](Tuples batch) { table.insert(batch); });
      s.read(i, 0, s.tuple_count(i), s_window, [&](Tuples batch) { table.probe(batch, result); });
    }
  }
  return result.finish();
}

}  // namespace

int hash_join(File& file, int numPagesR, int numPagesS, char* buffer, int numFrames) {
  const Layout layout{numPagesR, numPagesS};
  check_two_pass_sizes(layout, numFrames);
  // Hashing R in one or two blocks where it lies reads no more than partitioning would, and writes
  // less. This covers every B below 7, which has too few frames for pass 2.
  if (numPagesR <= 2 * (numFrames - 2)) {
    return block_nested_loop_join(file, numPagesR, numPagesS, buffer, numFrames);
  }

  try {
    return partition_and_join(file, layout, {buffer, numFrames}, /*borrow=*/true);
  } catch (const ResultTooLong&) {
    // S repeats a key. The result may still fit once it has all of its pages to itself.
    return partition_and_join(file, layout, {buffer, numFrames}, /*borrow=*/false);
  }
}

}  // namespace ghj::paged
