// The cost calculators, through the real programs.

#include <gtest/gtest.h>

#include "common/trace/Phrases.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/Numbers.hpp"

namespace test {
namespace {

using common::concat;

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
  EXPECT_TRUE(fails(run(words_of("GHJ cost --r-pages 1 --frames 3")), 2, "--s-pages"));
}

}  // namespace
}  // namespace test
