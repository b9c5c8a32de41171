#include <gtest/gtest.h>

#include <sstream>

#include "common/Error.hpp"
#include "common/keys/Random.hpp"
#include "extsort/ExtSortRange.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

std::string printed(const extsort::ExtSortRange& range) {
  std::ostringstream out;
  range.print(out);
  return out.str();
}

/// `values` with each stretch of `run_length` sorted, as `print` would show them.
std::string expected_pages(std::vector<int> values, std::size_t run_length, std::size_t per_page) {
  std::string text;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i % run_length == 0) {
      std::sort(&values[i], values.data() + std::min(values.size(), i + run_length));
    }
    text += (i % per_page == 0 ? "| " : "") + std::to_string(values[i]) + ' ';
  }
  return text + "|\n";
}

TEST(Page, RefusesAValueWhenFull) {
  extsort::Page page(2);
  EXPECT_TRUE(page.load(7));
  EXPECT_TRUE(page.load(-1));
  EXPECT_FALSE(page.load(3));
  EXPECT_EQ(page.getData(), (std::vector{7, -1}));
  page.sortPage();
  EXPECT_EQ(page.getData(), (std::vector{-1, 7}));
}

TEST(ExtSortRange, LoadsAllTheIntegersOfATextOrNone) {
  extsort::ExtSortRange range;
  range.load("7");
  range.load(" -6\t05\n");
  range.load("");
  EXPECT_THROW(range.load("4 x"), common::InputError);
  EXPECT_EQ(printed(range), "| 7 -6 | 5 |\n");
}

TEST(ExtSortRange, EachPassLeavesSortedRunsOfTheNextLength) {
  common::Random random(3);
  for (int round = 0; round < 200; ++round) {
    const std::size_t per_page = 1 + random.below(5);
    const std::size_t buffers = 3 + random.below(5);
    const std::size_t fan_in = round % 3 == 0 ? 0 : 2 + random.below(buffers - 1);
    extsort::ExtSortRange range({.tuple_size = 1,
                                 .page_size = per_page,
                                 .mem_buffer_size = per_page * buffers,
                                 .given_fan_in = fan_in});
    std::vector<int> values(1 + random.below(300));
    for (int& value : values) {
      value = static_cast<int>(round % 2 == 0 ? random.next() : random.below(5));
      range.load(value);
    }

    range.pass0Sort();
    std::size_t run_length = per_page;
    ASSERT_EQ(printed(range), expected_pages(values, run_length, per_page));
    while (run_length < values.size()) {
      run_length *= fan_in == 0 ? buffers - 1 : fan_in;
      ASSERT_EQ(range.passMergeSort(), run_length < values.size());
      ASSERT_EQ(printed(range), expected_pages(values, run_length, per_page));
    }
  }
}

TEST(SortPrompt, RunsItsSample) {
  EXPECT_EQ(run({"externalMergeSort.exe"}, read_file(source_path("data/extsort/test.txt"))),
            prints("| 7 6 | 5 4 | 3 2 | 1 |\n-->pass0\n| 6 7 | 4 5 | 2 3 | 1 |\n"
                   "-->pass1\n| 2 3 | 4 5 | 6 7 | 1 |\n-->pass2\n| 1 2 | 3 4 | 5 6 | 7 |\n"));
  EXPECT_EQ(run({"externalMergeSort.exe"}, "print sort"), prints("| |\n-->pass0\n| |\n"));
}

TEST(SortPrompt, ReadsAnySpellingOfAnIntegerAndNothingElse) {
  EXPECT_EQ(run({"externalMergeSort.exe"}, "007 +5 -0 -2147483648 print"),
            prints("| 7 5 | 0 -2147483648 |\n"));
  EXPECT_EQ(run({"externalMergeSort.exe"}, "1 2x +-3 -2147483649 4 print"),
            (Outcome{1, "| 1 4 |\n",
                     "Error: [2x] could not be converted to an integer\n"
                     "Error: [+-3] could not be converted to an integer\n"
                     "Error: [-2147483649] is out of range for the integer type\n"}));
}

TEST(SortPrompt, TakesTheTwoQuotientsDirectly) {
  const auto sorted_with = [](const std::string& options) {
    return run(words_of("externalMergeSort.exe " + options), "9 8 7 6 5 4 3 2 1 0 sort");
  };
  EXPECT_EQ(sorted_with("--buffers 3 --tuples-per-page 3"),
            sorted_with("--tuple-size 1 --page-size 3 --mem-size 9"));
  EXPECT_EQ(sorted_with("--tuples-per-page 1"), sorted_with("--tuple-size 64"));
  EXPECT_EQ(sorted_with("--buffers 3 --page-size 32"), sorted_with("--page-size 32 --mem-size 96"));
  EXPECT_EQ(sorted_with("--tuple 16"), sorted_with("--tuples-per-page 4"));
  EXPECT_TRUE(
      fails(sorted_with("--buffers 2"), 1, "one for output, but memory holds 2; raise --buffers"));
  EXPECT_TRUE(fails(sorted_with("--buffers 3 --mem-size 256"), 1, "give one"));
  EXPECT_TRUE(fails(sorted_with("--tuple-size 8 --tuples-per-page 2"), 1, "give one"));
}

TEST(SortPrompt, TakesAFanInUpToTheBuffers) {
  const auto sorted_with = [](const std::string& options) {
    return run(words_of("externalMergeSort.exe --tuples-per-page 1 " + options), "4 3 2 1 sort");
  };
  EXPECT_EQ(sorted_with("--fan-in 4"),
            prints("-->pass0\n| 4 | 3 | 2 | 1 |\n-->pass1\n| 1 | 2 | 3 | 4 |\n"));
  EXPECT_EQ(sorted_with("--fan-in 2 --buffers 2"), sorted_with("--buffers 3"));
  EXPECT_TRUE(contains(sorted_with("--fan-in 2 --explain").err,
                       "merges 4 runs, up to 2 at a time, into 2 runs."));
  EXPECT_TRUE(fails(sorted_with("--fan-in 5"), 1, "from 2 to B = 4, not 5"));
  EXPECT_TRUE(fails(sorted_with("--fan-in 1"), 1, "--fan-in: '1'"));
  EXPECT_TRUE(fails(sorted_with("--fan-in 2 --buffers 2 --pass0 replacement"), 1, "needs 3"));
}

TEST(SortPrompt, SortsWordsInTheOrderOfTheirBytes) {
  const Words command = words_of("externalMergeSort.exe --words --tuples-per-page 9");
  EXPECT_EQ(run(command, "é b, 9 Z 10 insert b 7* print sort"),
            prints("| é b 9 Z 10 insert b 7* |\n-->pass0\n| 10 7* 9 Z b b insert é |\n"));
  EXPECT_TRUE(fails(run(command, "a,b"), 1, "put spaces between words"));
}

TEST(SortPrompt, TreatsWordsAsItTreatsNumbersInTheSameOrder) {
  common::Random random(24);
  for (const std::string options : {"--pass0 pages --format starter", "--pass0 runs --fan-in 4",
                                    "--pass0 replacement --buffers 3"}) {
    std::string input;
    for (int i = 1; i <= 60; ++i) {
      input += std::to_string(10 + random.below(40));
      input += i % 25 == 0 ? " print sort print " : " ";
    }
    const Words command = words_of("externalMergeSort.exe --explain --stats " + options);
    EXPECT_EQ(run(command + Words{"--words"}, input), run(command, input)) << options;
  }
}

TEST(SortPrompt, RefusesBadConstants) {
  const Words program = {"externalMergeSort.exe"};
  EXPECT_TRUE(fails(run(program + Words{"--mem-size", "191"}), 1, "needs 3 buffer pages"));
  EXPECT_TRUE(fails(run(program + Words{"--tuple-size", "65"}), 1, "holds no tuple"));
  EXPECT_TRUE(fails(run(program + Words{"--page-size", "0"}), 1, "--page-size"));
  EXPECT_TRUE(fails(run(program + Words{"--format", "x"}), 1, "handout, starter"));
}

}  // namespace
}  // namespace test
