#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

#include "common/keys/Random.hpp"
#include "extsort/ExtSortRange.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

using SortedRuns = std::vector<std::vector<int>>;

/// Replacement selection as one does it by hand, with a plain list for the current set.
SortedRuns select_by_hand(const std::vector<int>& input, std::size_t set_size) {
  SortedRuns runs(1);
  std::vector<int> set;
  for (std::size_t next = 0; next < input.size() || !set.empty();) {
    while (set.size() < set_size && next < input.size()) set.push_back(input[next++]);
    std::sort(set.begin(), set.end());
    const auto fits = std::find_if(set.begin(), set.end(), [&](int value) {
      return runs.back().empty() || value >= runs.back().back();
    });
    if (fits == set.end()) {
      runs.emplace_back();
    } else {
      runs.back().push_back(*fits);
      set.erase(fits);
    }
  }
  return runs;
}

SortedRuns merge_by_hand(const SortedRuns& runs, std::size_t fan_in) {
  SortedRuns merged((runs.size() + fan_in - 1) / fan_in);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    merged[i / fan_in].insert(merged[i / fan_in].end(), runs[i].begin(), runs[i].end());
  }
  for (std::vector<int>& run : merged) std::sort(run.begin(), run.end());
  return merged;
}

TEST(ReplacementSelection, PrintsAndCountsWhatAModelDoes) {
  common::Random random(15);
  for (int round = 0; round < 300; ++round) {
    SCOPED_TRACE(round);
    const std::size_t per_page = 1 + random.below(4);
    const std::size_t buffers = 3 + random.below(4);
    extsort::ExtSortRange range({.pass0 = extsort::Pass0::kReplacement,
                                 .given_tuples_per_page = per_page,
                                 .given_buffer_pages = buffers});
    std::vector<int> values(1 + random.below(150));
    for (int& value : values) {
      value = static_cast<int>(round % 2 == 0 ? random.next() : random.below(9));
      range.load(value);
    }

    std::string expected;
    std::size_t pages = range.pages().size();
    std::size_t reads = 0;
    std::size_t writes = 0;
    SortedRuns runs = select_by_hand(values, (buffers - 2) * per_page);
    for (int pass = 0;; ++pass, runs = merge_by_hand(runs, buffers - 1)) {
      reads += std::exchange(pages, 0);
      expected += "-->pass" + std::to_string(pass) + '\n';
      for (const std::vector<int>& run : runs) {
        for (std::size_t i = 0; i < run.size(); ++i) {
          pages += i % per_page == 0 ? 1 : 0;
          expected += (i % per_page == 0 ? "| " : "") + std::to_string(run[i]) + ' ';
        }
        expected += '|';
      }
      expected += '\n';
      writes += pages;
      if (runs.size() == 1) break;
    }

    std::ostringstream out;
    range.extMergeSort(out);
    ASSERT_EQ(out.str(), expected);
    ASSERT_EQ(range.pageReads(), reads);
    ASSERT_EQ(range.pageWrites(), writes);
  }
}

TEST(ReplacementSelection, LeavesOneRunThatLaterValuesFollow) {
  const Words command = words_of("externalMergeSort.exe --pass0 replacement --buffers 3");
  EXPECT_EQ(run(command, "sort 4 5 1 2 0 sort -2147483648 3 print sort"), prints(R"(-->pass0
| |
-->pass0
| 4 5 || 1 2 || 0 |
-->pass1
| 1 2 | 4 5 || 0 |
-->pass2
| 0 1 | 2 4 | 5 |
| 0 1 | 2 4 | 5 -2147483648 | 3 |
-->pass0
| 0 1 | 2 4 | 5 || -2147483648 3 |
-->pass1
| -2147483648 0 | 1 2 | 3 4 | 5 |
)"));
}

}  // namespace
}  // namespace test
