// The cost model, against simulations and searches by brute force.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "common/cost/JoinCost.hpp"
#include "common/cost/SortCost.hpp"
#include "common/keys/Random.hpp"

namespace test {
namespace {

using common::JoinMethod;
using common::JoinModel;
using common::SortModel;
using RunLengths = std::vector<std::uint64_t>;

SortModel random_sort(common::Random& random) {
  SortModel sort{.pages = 1 + random.below(300),
                 .run_pages = random.below(2) * random.below(12),
                 .fan_in = random.below(2) * (2 + random.below(5)),
                 .block_pages = 1 + random.below(3),
                 .writes_result = random.below(2) == 0};
  sort.buffers = sort.min_buffers() + random.below(10);
  return sort;
}

/// The runs after each pass, made by putting runs together one by one.
std::vector<RunLengths> simulate_sort(const SortModel& sort) {
  std::vector<RunLengths> passes;
  RunLengths runs(sort.pages, 1);
  do {
    const std::uint64_t group = passes.empty() ? sort.first_run_pages() : sort.runs_per_merge();
    RunLengths merged;
    for (std::size_t run = 0; run < runs.size(); ++run) {
      if (run % group == 0) merged.push_back(0);
      merged.back() += runs[run];
    }
    runs = passes.emplace_back(merged);
  } while (runs.size() > 1);
  return passes;
}

TEST(SortModel, HasTheRunsOfASimulation) {
  common::Random random(1);
  for (int round = 0; round < 500; ++round) {
    const SortModel sort = random_sort(random);
    const std::vector<RunLengths> expected = simulate_sort(sort);
    const std::vector<common::SortPass> passes = common::sort_passes(sort);
    ASSERT_EQ(passes.size(), expected.size());
    for (std::size_t pass = 0; pass < passes.size(); ++pass) {
      RunLengths runs(passes[pass].runs, passes[pass].run_pages);
      runs.back() = passes[pass].last_run_pages;
      EXPECT_EQ(runs, expected[pass]);
    }
    EXPECT_EQ(common::total_io(passes).ios(),
              sort.pages * (2 * passes.size() - (sort.writes_result ? 0 : 1)));
  }
}

TEST(SortModel, SeeksAsSilberschatzCountsThem) {
  common::Random random(2);
  for (int round = 0; round < 500; ++round) {
    SortModel sort = random_sort(random);
    sort.writes_result = false;
    const std::vector<RunLengths> passes = simulate_sort(sort);
    const std::uint64_t merges = passes.size() - 1;
    const std::uint64_t blocks = (sort.pages + sort.block_pages - 1) / sort.block_pages;
    EXPECT_EQ(common::total_io(common::sort_passes(sort)).seeks,
              merges == 0 ? 1 : 2 * passes[0].size() + blocks * (2 * merges - 1));
  }
}

TEST(SortModel, FindsTheFewestBuffersAndTheLargestFile) {
  common::Random random(3);
  for (int round = 0; round < 300; ++round) {
    SortModel sort = random_sort(random);
    const std::uint64_t passes = 1 + random.below(4);
    const auto is_done_in_time = [&] { return common::sort_passes(sort).size() <= passes; };

    std::optional<std::uint64_t> fewest;
    const SortModel given = sort;
    for (sort.buffers = 1000; sort.buffers >= sort.min_buffers(); --sort.buffers) {
      if (is_done_in_time()) fewest = sort.buffers;
    }
    EXPECT_EQ(common::fewest_buffers(given, passes), fewest);

    sort = given;
    sort.pages = common::largest_file(given, passes).value_or(0);
    EXPECT_TRUE(is_done_in_time());
    ++sort.pages;
    EXPECT_FALSE(is_done_in_time());
  }
}

TEST(SortModel, DoesNotOverflowAtItsLimits) {
  constexpr std::uint64_t kMost = common::kMaxSortPages;
  const common::IoCount io =
      common::total_io(common::sort_passes({.pages = kMost, .buffers = 3, .run_pages = 1}));
  EXPECT_EQ(io.ios() / kMost, 2 * 58U);
  EXPECT_EQ(io.seeks, io.ios());
  EXPECT_EQ(common::sort_passes({.pages = kMost, .buffers = kMost - 1}).back().run_pages, kMost);
  EXPECT_EQ(common::largest_file({.buffers = 3}, kMost), std::nullopt);
  EXPECT_EQ(common::fewest_buffers({.pages = 9, .fan_in = kMost, .block_pages = kMost}, 2),
            std::nullopt);
}

JoinModel random_join(common::Random& random) {
  JoinModel join{.r = {.pages = 1 + random.below(200), .is_sorted = random.below(3) == 0},
                 .s = {.pages = 1 + random.below(200), .is_sorted = random.below(3) == 0},
                 .block_pages = 1 + random.below(2) * random.below(4)};
  join.frames = join.min_frames() + random.below(20);
  return join;
}

/// The books' conditions for each method's two-pass cost.
bool has_room(const JoinModel& join, JoinMethod method) {
  const std::uint64_t b = join.frames;
  const std::uint64_t fan_out = b / join.block_pages - 1;
  const auto runs = [b](const common::JoinOperand& table) {
    return table.is_sorted ? 1 : (table.pages + b - 1) / b;
  };
  const std::uint64_t smaller = std::min(join.r.pages, join.s.pages);
  switch (method) {
    case JoinMethod::kBlockLoopR:
      return join.r.pages + 2 <= b;
    case JoinMethod::kBlockLoopS:
      return join.s.pages + 2 <= b;
    case JoinMethod::kSortMerge:
      return std::max(runs(join.r), runs(join.s)) <= fan_out;
    case JoinMethod::kMergeInJoin:
      return runs(join.r) + runs(join.s) <= fan_out;
    case JoinMethod::kExternalHashing:
      return join.r.pages <= fan_out * b;
    case JoinMethod::kHybridHash:
      for (std::uint64_t k = 1; k * join.block_pages < b; ++k) {
        if (smaller <= k * (b - k * join.block_pages)) return true;
      }
      return false;
    default:
      return smaller <= fan_out * (b - 2);
  }
}

TEST(JoinModel, FindsTheFewestFramesForTwoPasses) {
  common::Random random(4);
  for (int round = 0; round < 200; ++round) {
    const JoinModel given = random_join(random);
    for (const JoinMethod method :
         {JoinMethod::kBlockLoopR, JoinMethod::kBlockLoopS, JoinMethod::kSortMerge,
          JoinMethod::kMergeInJoin, JoinMethod::kHash, JoinMethod::kWholePageHash,
          JoinMethod::kHybridHash, JoinMethod::kExternalHashing}) {
      JoinModel join = given;
      join.frames = join.min_frames();
      while (!has_room(join, method)) ++join.frames;
      EXPECT_EQ(common::fewest_frames(given, method), join.frames)
          << common::join_cost(join, method).method << ", round " << round;
    }
  }
}

/// The I/Os to hash a file, one partition after another.
std::uint64_t hashing_ios(std::uint64_t pages, std::uint64_t frames) {
  if (pages <= frames) return 2 * pages;
  const std::uint64_t part = (pages + frames - 2) / (frames - 1);
  return pages + (frames - 1) * (part + hashing_ios(part, frames));
}

TEST(JoinModel, HashesOneTableByRecursion) {
  for (std::uint64_t frames = 3; frames < 9; ++frames) {
    for (std::uint64_t pages = 1; pages < 150; ++pages) {
      const JoinModel join{.r = {.pages = pages}, .frames = frames};
      EXPECT_EQ(common::join_cost(join, JoinMethod::kExternalHashing).ios(),
                hashing_ios(pages, frames));
    }
  }
}

TEST(JoinModel, NeverPaysForASortedTable) {
  common::Random random(5);
  for (int round = 0; round < 200; ++round) {
    const JoinModel join = random_join(random);
    const common::JoinCost full = common::join_cost(join, JoinMethod::kSortMerge);
    const common::JoinCost refined = common::join_cost(join, JoinMethod::kMergeInJoin);
    EXPECT_LE(refined.ios(), full.ios());
    for (const common::JoinCost& cost : {full, refined}) {
      EXPECT_EQ(cost.phases.at(0).io.ios() == 0, join.r.is_sorted);
      EXPECT_EQ(cost.phases.at(1).io.ios() == 0, join.s.is_sorted);
    }
  }
}

}  // namespace
}  // namespace test
