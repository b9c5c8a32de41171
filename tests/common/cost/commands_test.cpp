// The cost calculators, through the real programs.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "common/cost/JoinCost.hpp"
#include "common/keys/Random.hpp"
#include "common/trace/Phrases.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/Files.hpp"
#include "tests/support/Golden.hpp"
#include "tests/support/Numbers.hpp"

namespace test {
namespace {

using common::concat;

class PublishedCost : public GoldenTest {};

/// NAME.args is the whole command, and NAME.out has the lines of its answer, which were published.
TEST_P(PublishedCost, IsAmongTheRows) {
  const Outcome outcome = run(GetParam().arguments());
  const Words rows = split(outcome.out);
  for (const std::string& row : split(GetParam().read(".out"))) {
    EXPECT_EQ(std::count(rows.begin(), rows.end(), row), 1) << row << '\n' << outcome;
  }
}

INSTANTIATE_GOLDEN_CASES(PublishedCost, "cost");

TEST(SortCost, GivesTheTextbooksFigures) {
  const Outcome outcome = run(words_of("externalMergeSort.exe cost --pages 108 --buffers 5"));
  EXPECT_TRUE(contains(outcome.out, "2 * 108 pages * 5 passes = 1080 I/Os\n\n")) << outcome;
  EXPECT_TRUE(outcome.out.ends_with(R"(
  pass 0: ceil(108 / 5) = 22 runs
  pass 1: ceil(22 / 4) = 6 runs
  pass 2: ceil(6 / 4) = 2 runs
  pass 3: ceil(2 / 4) = 1 run
  total: 2 * 108 pages * 4 passes = 864 I/Os
)")) << outcome;
  EXPECT_TRUE(fails(run(words_of("externalMergeSort.exe cost --pages 9")), 2, "--buffers"));
  EXPECT_TRUE(fails(run(words_of("externalMergeSort.exe cost --buffers 2")), 2, "--buffers"));
}

TEST(SortCost, IsWhatThePromptCounts) {
  for (const int pages : {1, 3, 4, 12, 13, 108}) {
    for (const int buffers : {3, 4, 5}) {
      const std::string cost = run(words_of(concat("externalMergeSort.exe cost --pages ", pages,
                                                   " --buffers ", buffers)))
                                   .out;
      std::string last_line;
      for (const bool textbook : {false, true}) {
        int passes = 1;
        for (int run = textbook ? buffers : 1; run < pages; run *= buffers - 1) ++passes;
        const Outcome outcome =
            run(words_of(concat("externalMergeSort.exe --stats --mem-size ", 64 * buffers,
                                " --pass0 ", textbook ? "runs" : "pages")),
                scattered_numbers(2 * pages - 1) + "sort");
        EXPECT_EQ(outcome.err,
                  concat("reads: ", pages * passes, "\nwrites: ", pages * passes, "\n"));
        const std::string total = concat(" = ", 2 * pages * passes, " I/Os\n");
        EXPECT_TRUE(textbook ? cost.ends_with(total) : contains(cost, total + '\n')) << cost;
        if (textbook) {
          EXPECT_EQ(split(outcome.out).back(), last_line);
        }
        last_line = split(outcome.out).back();
      }
    }
  }
}

TEST(SortCost, FindsTheFewestBuffersForSoManyPasses) {
  const auto cost = [](std::uint64_t pages, const std::string& rest) {
    return run(words_of(concat("externalMergeSort.exe cost --pages ", pages, " ", rest)));
  };
  common::Random random(7);
  std::vector<std::pair<std::uint64_t, std::uint64_t>> cases{
      {1, 1}, {110, 2}, {111, 2}, {1'000'000'000, 2}, {1'000'000'000, 30}};
  while (cases.size() < 15) cases.emplace_back(1 + random.below(5000), 1 + random.below(5));
  for (const auto& [pages, passes] : cases) {
    // P passes sort B * (B - 1)^(P - 1) pages.
    std::uint64_t buffers = 3;
    for (;; ++buffers) {
      std::uint64_t most = buffers;
      for (std::uint64_t pass = 1; pass < passes; ++pass) most *= buffers - 1;
      if (most >= pages) break;
    }
    EXPECT_EQ(split(cost(pages, concat("--passes ", passes)).out).at(0),
              concat("buffers: ", buffers));
  }
  EXPECT_TRUE(fails(cost(9, "--passes 2 --buffers 3"), 2, "leave out --buffers"));
  EXPECT_TRUE(fails(cost(9, "--passes 0"), 2, "--passes"));
}

Outcome sort_cost(const std::string& options) {
  return run(words_of("externalMergeSort.exe cost " + options));
}

TEST(SortCost, PrintsOnlyTheModelAskedFor) {
  EXPECT_EQ(sort_cost("--records 4,495 --records-per-page 10 --buffers 9 --pass0 pages "
                      "--block-pages 1 --fan-in 9 --no-final-write --transfer-ms 10"),
            prints(R"(passes: 4

First runs of 1 page:
  file: ceil(4495 / 10) = 450 pages
  pass 0: ceil(450 / 1) = 450 runs
  pass 1: ceil(450 / 9) = 50 runs
  pass 2: ceil(50 / 9) = 6 runs
  pass 3: ceil(6 / 9) = 1 run
  total: 2 * 450 pages * 4 passes - 450 = 3150 I/Os
  time: 3150 seeks * 0 ms + 3150 I/Os * 10 ms = 31.5 s
)"));
  EXPECT_EQ(sort_cost("--pages 1,960 --buffers 8"), sort_cost("--pages 1960 --buffers 8"));
}

TEST(SortCost, FindsTheMissingQuantity) {
  for (const auto& [options, answer] : std::vector<std::pair<std::string, std::string>>{
           {"--buffers 257 --passes 2 --records-per-page 10", "pages: 65792\nrecords: 657920\n"},
           {"--buffers 3 --passes 5 --pass0 pages", "pages: 16\n"},
           {"--passes 3 --run-pages 10 --fan-in 4", "pages: 160\n"},
           {"--pages 161 --run-pages 10 --fan-in 4", "passes: 4\n"},
           {"--pages 100 --passes 2 --pass0 pages", "buffers: 101\n"},
           {"--pages 1000 --passes 2 --block-pages 10", "buffers: 110\n"},
           {"--pages 100,000,000,000,000,000 --passes 2", "buffers: 316227767\n"}}) {
    const Outcome outcome = sort_cost(options);
    EXPECT_TRUE(outcome.out.starts_with(answer)) << options << '\n' << outcome;
  }
  EXPECT_TRUE(contains(sort_cost("--pages 16 --passes 2 --fan-in 4").out, "room, B = 5."));
}

TEST(SortCost, NamesWhatCannotBe) {
  for (const auto& [options, cause] : std::vector<std::pair<std::string, std::string>>{
           {"--pages 9 --frames 2", "one frame or block for output"},
           {"--pages 9 --buffers 4 --fan-in 5", "--fan-in 5 needs 5 buffers, but there are 4"},
           {"--pages 9 --buffers 9 --fan-in 5 --block-pages 2", "needs 10 buffers"},
           {"--pages 9 --buffers 8 --block-pages 3", "needs 9 buffers"},
           {"--pages 9 --passes 2 --block-pages 100000000000000000", "more than"},
           {"--pages 9 --buffers 4 --fan-in 1", "--fan-in"},
           {"--pages 9 --passes 1 --pass0 pages", "it takes at least 2"},
           {"--pages 99 --passes 3 --run-pages 2 --fan-in 2", "it takes at least 7"},
           {"--pages 9 --buffers 4 --pass0 pages --run-pages 2", "--run-pages asks for 2"},
           {"--pages 9 --buffers 4 --pass0 replacement", "--run-pages"},
           {"--pages 9 --buffers 4 --records 9 --records-per-page 1", "place of --pages"},
           {"--records 9 --buffers 4", "--records-per-page"},
           {"--buffers 3 --passes 1,000,000,000", "too large"},
           {"--buffers 1000 --passes 5 --records-per-page 1000000", "too large"},
           {"--pages 1,96 --buffers 4", "comma"},
           {"--pages 9 --buffers 4 --seek-ms 0,125", "comma"}}) {
    EXPECT_TRUE(fails(sort_cost(options), 2, cause)) << options;
  }
}

TEST(JoinCost, GivesTheTextbooksFigures) {
  EXPECT_EQ(run(words_of("GHJ cost --r-pages 1000 --s-pages 500 --frames 102")),
            prints(R"(block nested loop, R outside        6000 = 1000 + ceil(1000 / 100) * 500
block nested loop, S outside        5500 = 500 + ceil(500 / 100) * 1000
sort-merge                          7500 = 2 * 1000 * 2 passes + 2 * 500 * 2 passes + 1000 + 500
sort-merge, last merge in the join  4500 = 2 * 1000 * 1 pass + 2 * 500 * 1 pass + 1000 + 500
hash                                4500 = 2 * (1000 + 500) * 1 pass + 1000 + 500

cheapest, at 4500 I/Os: sort-merge, last merge in the join; hash
)"));
}

TEST(JoinCost, AddsPassesWhenTheBufferIsSmall) {
  // R has 50 runs, then 3; S has 25, then 2. A partition of S has 27 pages, then 2.
  const std::string out = run(words_of("GHJ cost --r-pages 1000 --s-pages 500 --frames 20")).out;
  EXPECT_TRUE(contains(out, "10500 = 2 * 1000 * 3 passes + 2 * 500 * 3 passes")) << out;
  EXPECT_TRUE(contains(out, " 7500 = 2 * 1000 * 2 passes + 2 * 500 * 2 passes")) << out;
  EXPECT_TRUE(contains(out, " 7500 = 2 * (1000 + 500) * 2 passes")) << out;
  // 29 + 15 runs are too many for 34 frames, and it is enough to merge those of S.
  EXPECT_TRUE(contains(run(words_of("GHJ cost --r-pages 1000 --s-pages 500 --frames 35")).out,
                       " 5500 = 2 * 1000 * 1 pass + 2 * 500 * 2 passes"));
  EXPECT_TRUE(
      contains(run(words_of("GHJ cost --r-pages 1000000000 --s-pages 1000000000 --frames 3")).out,
               " 1000000001000000000 = "));
  EXPECT_TRUE(fails(run(words_of("GHJ cost --s-pages 1 --frames 3")), 2, "--r-pages"));
}

/// The figure in the row of `method`, or "needs" if it cannot run.
std::string figure_of(const std::string& table, const std::string& method) {
  for (const std::string& row : split(table)) {
    if (row.starts_with(method + "  ")) return words_of(row.substr(method.size())).at(0);
  }
  return "";
}

/// Writing and reading the partitions of a pair of tables, and theirs in turn.
std::uint64_t whole_page_ios(std::uint64_t r, std::uint64_t s, std::uint64_t frames) {
  std::uint64_t ios = 0;
  const std::uint64_t r_part = (r + frames - 2) / (frames - 1);
  const std::uint64_t s_part = (s + frames - 2) / (frames - 1);
  for (std::uint64_t part = 1; part < frames; ++part) {
    ios += 2 * (r_part + s_part);
    if (r_part > frames - 2 && s_part > frames - 2) ios += whole_page_ios(r_part, s_part, frames);
  }
  return ios;
}

TEST(JoinCost, GivesTheFurtherRowsAsAModelDoes) {
  common::Random random(8);
  for (int round = 0; round < 25; ++round) {
    const std::uint64_t r = 1 + random.below(400);
    const std::uint64_t s = 1 + random.below(400);
    const std::uint64_t frames = 3 + random.below(round % 2 == 0 ? 30 : 300);
    const std::uint64_t tuples = 1 + random.below(9999);
    const std::uint64_t tenths = random.below(50);
    const std::string table =
        run(words_of(concat("GHJ cost --whole-pages --hybrid --r-pages ", r, " --s-pages ", s,
                            " --frames ", frames, " --r-tuples ", tuples, " --probe-cost ",
                            tenths / 10, ".", tenths % 10)))
            .out;
    SCOPED_TRACE(table);
    std::string hybrid = "needs";
    for (std::uint64_t k = frames; k > 0; --k) {
      if (std::min(r, s) <= k * (frames - k)) hybrid = concat(3 * (r + s) - 2 * (r + s) / k);
    }
    EXPECT_EQ(figure_of(table, "hybrid hash"), hybrid);
    EXPECT_EQ(figure_of(table, "hash, in whole pages"),
              concat(r + s + whole_page_ios(r, s, frames)));
    EXPECT_EQ(figure_of(table, "tuple nested loop, R outside"), concat(r + tuples * s));
    EXPECT_EQ(figure_of(table, "index nested loop, R outside"),
              concat(r + (tuples * tenths + 9) / 10));
    EXPECT_EQ(figure_of(table, "tuple nested loop, S outside"), "");
  }
}

TEST(JoinCost, SaysWhatAFurtherRowLacks) {
  const Words cost = words_of("GHJ cost --r-pages 100 --s-pages 100 --frames 19");
  EXPECT_TRUE(contains(run(cost + Words{"--hybrid"}).out, " needs at least 20 frames\n"));
  EXPECT_TRUE(fails(run(cost + Words{"--probe-cost", "2"}), 2, "--r-tuples or --s-tuples"));
  EXPECT_TRUE(fails(run(cost + words_of("--r-tuples 5 --probe-cost -1")), 2, "--probe-cost"));
  EXPECT_TRUE(fails(run(cost + words_of("--r-tuples 5 --r-probe-cost 1")), 2, "--s-tuples"));
  EXPECT_TRUE(fails(run(cost + words_of("--s-tuples 5 --s-probe-cost 1")), 2, "--r-tuples"));
  EXPECT_TRUE(fails(run(cost + words_of("--block-pages 7")), 2, "21 frames"));
  EXPECT_TRUE(fails(run(words_of("GHJ cost --r-pages 9 --frames 3 --hybrid")), 2, "--s-pages"));
}

TEST(JoinCost, TakesAProbeCostForEachTable) {
  const std::string table = run(words_of("GHJ cost --r-pages 1,000 --s-pages 500 --frames 9 "
                                         "--r-tuples 100,000 --s-tuples 40,000 --probe-cost 1.2 "
                                         "--r-probe-cost 3.7"))
                                .out;
  EXPECT_EQ(figure_of(table, "index nested loop, R outside"), "121000");
  EXPECT_EQ(figure_of(table, "index nested loop, S outside"), "148500");
}

TEST(JoinCost, ShowsEachPhase) {
  const Words cost = words_of("GHJ cost --r-pages 400 --s-pages 100 --frames 22 --detail");
  const std::string table = run(cost).out;
  EXPECT_TRUE(contains(table, R"(
  sorting R, 2 passes: 800 reads + 800 writes = 1600 I/Os, 838 seeks
  sorting S, 2 passes: 200 reads + 200 writes = 400 I/Os, 210 seeks
  merging: 500 reads + 0 writes = 500 I/Os, 500 seeks
  in all: 1500 reads + 1000 writes = 2500 I/Os, 1548 seeks
  worst case, if all keys are equal: 40000 reads in merging, 42000 I/Os in all
)")) << table;
  const std::string in_blocks = run(cost + words_of("--block-pages 3")).out;
  EXPECT_TRUE(contains(in_blocks, R"(
  partitioning, 1 pass: 500 reads + 500 writes = 1000 I/Os, 336 seeks
  probing, with the seeks of the fewest partitions that fit, 5: 500 reads + 0 writes = 500 I/Os, 10 seeks
)")) << in_blocks;
}

TEST(JoinCost, IsWhatTheCourseProgramCounts) {
  // No key has a partner, so there is no result to write.
  std::string even;
  std::string odd;
  for (int key = 0; key < 62; ++key) even += concat(2 * key, " r\n");
  for (int key = 0; key < 18; ++key) odd += concat(2 * key + 1, " s\n");
  const TempDir folder;
  const Words files{folder.write("r", even), folder.write("s", odd)};
  for (const std::uint64_t frames : {3U, 6U, 12U}) {
    for (const auto& [algorithm, method] : {std::pair{"smj", common::JoinMethod::kMergeInJoin},
                                            std::pair{"bnlj", common::JoinMethod::kBlockLoopS}}) {
      const Outcome outcome = run(words_of(concat("GHJ --stats --records-per-page 2 --mem-pages ",
                                                  frames, " --algorithm ", algorithm)) +
                                  files);
      const common::JoinModel join{.r = {.pages = 31}, .s = {.pages = 9}, .frames = frames};
      const common::IoCount io = common::total_io(common::join_cost(join, method).phases);
      EXPECT_EQ(outcome.stat("reads"), io.reads) << algorithm << ' ' << frames;
      EXPECT_EQ(outcome.stat("writes"), io.writes) << algorithm << ' ' << frames;
    }
  }
}

TEST(JoinCost, FindsTheFewestFrames) {
  const std::string table = run(words_of("GHJ cost --r-pages 1000 --s-pages 500")).out;
  for (const char* row : {" 502 frames: 1500 = ", " 33 frames: 7500 = ", " 40 frames: 4500 = ",
                          " 24 frames: 4500 = "}) {
    EXPECT_TRUE(contains(table, row)) << table;
  }
  EXPECT_TRUE(contains(run(words_of("GHJ cost --r-pages 90")).out, " 10 frames: 360 = "));
}

}  // namespace
}  // namespace test
