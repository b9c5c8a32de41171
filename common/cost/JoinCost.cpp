#include "common/cost/JoinCost.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string_view>

#include "common/cost/SortCost.hpp"
#include "common/trace/Phrases.hpp"

namespace common {
namespace {

using std::uint64_t;

/// The seeks to read or write `pages` while other files are in use.
uint64_t blocks_of(const JoinModel& join, uint64_t pages) {
  return divide_up(pages, join.block_pages);
}

uint64_t blocks_of_both(const JoinModel& join) {
  return blocks_of(join, join.r.pages) + blocks_of(join, join.s.pages);
}

struct LoopOrder {
  std::string_view outer_name;
  std::string_view inner_name;
  JoinOperand outer;
  JoinOperand inner;
};

JoinCost block_loop(const LoopOrder& loop, uint64_t frames) {
  const uint64_t outer = loop.outer.pages;
  const uint64_t blocks = divide_up(outer, frames - 2);
  const uint64_t inner_reads = nested_loop_reads(outer, loop.inner.pages, frames) - outer;
  return {.method = concat("block nested loop, ", loop.outer_name, " outside"),
          .formula = concat(outer, " + ceil(", outer, " / ", frames - 2, ") * ", loop.inner.pages),
          .phases = {{concat("reading ", loop.outer_name), {outer, 0, blocks}},
                     {concat("reading ", loop.inner_name, ", ", counted(blocks, "time")),
                      {inner_reads, 0, blocks}}},
          .is_two_pass = blocks == 1};
}

JoinCost tuple_loop(const LoopOrder& loop) {
  const uint64_t outer = loop.outer.pages;
  const uint64_t tuples = loop.outer.tuples;
  return {.method = concat("tuple nested loop, ", loop.outer_name, " outside"),
          .formula = concat(outer, " + ", tuples, " * ", loop.inner.pages),
          .phases = {{concat("reading ", loop.outer_name), {outer, 0, outer}},
                     {concat("reading ", loop.inner_name, ", ", counted(tuples, "time")),
                      {tuples * loop.inner.pages, 0, tuples}}}};
}

JoinCost index_loop(const LoopOrder& loop) {
  // In millionths, so that 100000 * 1.2 is exactly 120000.
  constexpr uint64_t kMillion = 1'000'000;
  const auto millionths = static_cast<uint64_t>(std::llround(loop.inner.probe_ios * kMillion));
  const uint64_t whole = millionths / kMillion;
  const uint64_t fraction = millionths % kMillion;
  std::string decimals = concat(kMillion + fraction).substr(1);
  decimals.erase(decimals.find_last_not_of('0') + 1);

  const uint64_t outer = loop.outer.pages;
  const uint64_t tuples = loop.outer.tuples;
  const uint64_t reads = tuples * whole + divide_up(tuples * fraction, kMillion);
  const std::string product = concat(tuples, " * ", whole, decimals.empty() ? "" : ".", decimals);
  const bool is_exact = tuples * fraction % kMillion == 0;
  return {.method = concat("index nested loop, ", loop.outer_name, " outside"),
          .formula = concat(outer, " + ", is_exact ? product : concat("ceil(", product, ")")),
          .phases = {{concat("reading ", loop.outer_name), {outer, 0, outer}},
                     {concat("look-ups in ", loop.inner_name), {reads, 0, reads}}}};
}

/// None for a table that is sorted.
std::vector<SortPass> passes_to_sort(const JoinModel& join, const JoinOperand& table) {
  if (table.is_sorted) return {};
  return sort_passes(
      {.pages = table.pages, .buffers = join.frames, .block_pages = join.block_pages});
}

JoinCost sort_merge(const JoinModel& join, bool merges_in_join) {
  std::vector<SortPass> r_passes = passes_to_sort(join, join.r);
  std::vector<SortPass> s_passes = passes_to_sort(join, join.s);
  if (merges_in_join) {
    const auto [r_count, s_count] = passes_before_join(join);
    r_passes.resize(r_count);
    s_passes.resize(s_count);
  }
  JoinCost cost{
      .method = merges_in_join ? "sort-merge, last merge in the join" : "sort-merge",
      .is_two_pass = std::max(r_passes.size(), s_passes.size()) + (merges_in_join ? 1 : 0) <= 2};
  const auto add_sort = [&](std::string_view name, uint64_t pages,
                            const std::vector<SortPass>& passes) {
    const std::string count = counted(passes.size(), "pass");
    cost.phases.push_back({concat("sorting ", name, ", ", count), total_io(passes)});
    if (!passes.empty()) cost.formula += concat("2 * ", pages, " * ", count, " + ");
  };
  const uint64_t r = join.r.pages;
  const uint64_t s = join.s.pages;
  add_sort("R", r, r_passes);
  add_sort("S", s, s_passes);
  cost.phases.push_back({"merging", {r + s, 0, blocks_of_both(join)}});
  cost.formula += concat(r, " + ", s);
  cost.worst_merge_reads = std::max(r * s, r + s);
  return cost;
}

JoinCost grace_hash(const JoinModel& join) {
  const uint64_t r = join.r.pages;
  const uint64_t s = join.s.pages;
  uint64_t passes = 0;
  for (uint64_t pages = std::min(r, s); passes == 0 || pages > join.frames - 2; ++passes) {
    pages = divide_up(pages, join.fan_out());
  }
  const uint64_t moved = passes * (r + s);
  const uint64_t partitions = divide_up(std::min(r, s), join.frames - 2);
  return {
      .method = "hash",
      .formula = concat("2 * (", r, " + ", s, ") * ", counted(passes, "pass"), " + ", r, " + ", s),
      .phases = {{concat("partitioning, ", counted(passes, "pass")),
                  {moved, moved, 2 * passes * blocks_of_both(join)}},
                 {concat("probing, with the seeks of the fewest partitions that fit, ", partitions),
                  {r + s, 0, 2 * partitions}}},
      .is_two_pass = passes == 1};
}

/// Equal partitions of whole pages, which have `r` pages of R and `s` of S each.
struct WholePartitions {
  uint64_t r = 0;
  uint64_t s = 0;
  uint64_t count = 1;

  uint64_t pages() const { return count * (r + s); }
  uint64_t blocks(const JoinModel& join) const {
    return count * (blocks_of(join, r) + blocks_of(join, s));
  }

  /// Partitions each of them again, and returns that pass.
  JoinPhase split(const JoinModel& join) {
    const WholePartitions input = *this;
    count *= join.fan_out();
    r = divide_up(r, join.fan_out());
    s = divide_up(s, join.fan_out());
    const std::string size = s == 0 ? counted(r, "page") : concat(r, " + ", s, " pages");
    return {concat("partitioning into ", count, " of ", size),
            {input.pages(), pages(), input.blocks(join) + blocks(join)}};
  }
};

JoinCost whole_page_hash(const JoinModel& join) {
  WholePartitions parts{join.r.pages, join.s.pages};
  JoinCost cost{.method = "hash, in whole pages", .formula = concat(parts.r, " + ", parts.s)};
  do {
    cost.phases.push_back(parts.split(join));
    cost.formula += concat(" + 2 * ", parts.count, " * (", parts.r, " + ", parts.s, ")");
  } while (std::min(parts.r, parts.s) > join.frames - 2);
  cost.is_two_pass = cost.phases.size() == 1;
  cost.phases.push_back({"probing", {parts.pages(), 0, 2 * parts.count}});
  return cost;
}

JoinCost external_hashing(const JoinModel& join) {
  WholePartitions parts{join.r.pages};
  JoinCost cost{.method = "external hashing of R", .formula = concat(parts.r)};
  while (parts.r > join.frames) {
    cost.phases.push_back(parts.split(join));
    cost.formula += concat(" + 2 * ", parts.count, " * ", parts.r);
  }
  cost.is_two_pass = cost.phases.size() <= 1;
  cost.phases.push_back({"hashing in memory", {parts.pages(), parts.pages(), 2 * parts.count}});
  cost.formula += concat(" + ", parts.pages());
  return cost;
}

/// Hybrid hash with `k` partitions, of which all but one are written and read again.
JoinCost hybrid_hash_into(const JoinModel& join, uint64_t k) {
  const uint64_t both = join.r.pages + join.s.pages;
  const uint64_t spill_ios = divide_up(2 * (k - 1) * both, k);
  const uint64_t writes = divide_up(spill_ios, 2);
  const uint64_t seeks = k == 1 ? 2 : blocks_of_both(join) + blocks_of(join, writes);
  const std::string product =
      concat("(3 - 2 / ", k, ") * (", join.r.pages, " + ", join.s.pages, ")");
  return {.method = "hybrid hash",
          .formula = 2 * both % k == 0 ? product : concat("ceil(", product, ")"),
          .phases = {{concat("partitioning into ", k), {both, writes, seeks}},
                     {concat("probing the other ", k - 1), {spill_ios - writes, 0, 2 * (k - 1)}}}};
}

/// One partition stays in memory, beside a block for input and one for each other partition.
JoinCost hybrid_hash(const JoinModel& join) {
  const uint64_t smaller = std::min(join.r.pages, join.s.pages);
  uint64_t fewest = std::numeric_limits<uint64_t>::max();
  // Beyond the square root, a further partition takes a block and saves no frame.
  for (uint64_t k = 1; (k - 1) * (k - 1) < smaller; ++k) {
    const uint64_t needed = divide_up(smaller, k) + k * join.block_pages;
    if (needed <= join.frames) return hybrid_hash_into(join, k);
    fewest = std::min(fewest, needed);
  }
  return {.method = "hybrid hash",
          .formula = concat("needs at least ", fewest, " frames"),
          .is_two_pass = false};
}

}  // namespace

JoinCost join_cost(const JoinModel& join, JoinMethod method) {
  const LoopOrder r_outer{"R", "S", join.r, join.s};
  const LoopOrder s_outer{"S", "R", join.s, join.r};
  switch (method) {
    case JoinMethod::kBlockLoopR:
      return block_loop(r_outer, join.frames);
    case JoinMethod::kBlockLoopS:
      return block_loop(s_outer, join.frames);
    case JoinMethod::kSortMerge:
      return sort_merge(join, false);
    case JoinMethod::kMergeInJoin:
      return sort_merge(join, true);
    case JoinMethod::kHash:
      return grace_hash(join);
    case JoinMethod::kWholePageHash:
      return whole_page_hash(join);
    case JoinMethod::kHybridHash:
      return hybrid_hash(join);
    case JoinMethod::kExternalHashing:
      return external_hashing(join);
    case JoinMethod::kTupleLoopR:
      return tuple_loop(r_outer);
    case JoinMethod::kTupleLoopS:
      return tuple_loop(s_outer);
    case JoinMethod::kIndexLoopR:
      return index_loop(r_outer);
    case JoinMethod::kIndexLoopS:
      return index_loop(s_outer);
  }
  throw std::logic_error("unknown join method");
}

uint64_t fewest_frames(JoinModel join, JoinMethod method) {
  const uint64_t ample = std::max(join.r.pages, join.s.pages) + join.min_frames();
  return least_sufficient(join.min_frames(), ample, [&](uint64_t frames) {
    join.frames = frames;
    return join_cost(join, method).is_two_pass;
  });
}

std::pair<std::size_t, std::size_t> passes_before_join(const JoinModel& join) {
  const std::vector<SortPass> r = passes_to_sort(join, join.r);
  const std::vector<SortPass> s = passes_to_sort(join, join.s);
  const auto runs_after = [](const std::vector<SortPass>& passes, std::size_t count) {
    return count == 0 ? 1 : passes[count - 1].runs;
  };
  std::pair best{r.size(), s.size()};
  uint64_t least_pages = std::numeric_limits<uint64_t>::max();
  for (std::size_t i = join.r.is_sorted ? 0 : 1; i <= r.size(); ++i) {
    for (std::size_t j = join.s.is_sorted ? 0 : 1; j <= s.size(); ++j) {
      const uint64_t pages = join.r.pages * i + join.s.pages * j;
      if (runs_after(r, i) + runs_after(s, j) > join.fan_out() || pages >= least_pages) continue;
      best = {i, j};
      least_pages = pages;
    }
  }
  return best;
}

}  // namespace common
