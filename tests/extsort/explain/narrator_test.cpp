#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"

namespace test {
namespace {

TEST(ExplainSort, TellsEachStepInOrderWithItsOutput) {
  EXPECT_EQ(shell("echo 3 1 2 sort | externalMergeSort.exe --explain 2>&1", TempDir()),
            prints(R"(Sort 3 values on 2 pages, with B = 4 buffer pages.
Pass 0 sorts 1 page at a time, which makes 2 runs.
Read page 0 [3 1] into buffer page 0.
Sort the buffer: [1 3].
Write buffer page 0 [1 3] to page 0, which completes run A0.
Read page 1 [2] into buffer page 0.
Sort the buffer: [2].
Write buffer page 0 [2] to page 1, which completes run A1.
-->pass0
| 1 3 | 2 |
Pass 1 merges 2 runs, up to B - 1 = 3 at a time, into 1 run.
Merge runs A0 and A1 (pages 0 and 1) into run B0.
Read page 0 [1 3] of run A0 into buffer page 0.
Read page 1 [2] of run A1 into buffer page 1.
1 is the least value left in the input pages: move it from buffer page 0 to the output page.
2 is the least value left in the input pages: move it from buffer page 1 to the output page.
Write the output page [1 2] to page 0 of run B0.
3 is the least value left in the input pages: move it from buffer page 0 to the output page.
Write the output page [3] to page 1, which completes run B0.
-->pass1
| 1 2 | 3 |
Sorted in 2 passes over 2 pages: 4 reads + 4 writes = 8 I/Os.
)"));
}

TEST(ExplainSort, TellsWhichValuesWaitInReplacementSelection) {
  const Outcome outcome = run(
      words_of("externalMergeSort.exe --explain --pass0 replacement --buffers 3"), "5 2 1 5 sort");
  EXPECT_TRUE(contains(outcome.err, R"(with a current set of B - 2 = 1 page of 2 values.
Read page 0 [5 2] into buffer page 1.
5 enters the current set, which is still filling.
2 enters the current set, which is still filling.
2 is the least value in the current set that can join run A0: move it to the output page.
Read page 1 [1 5] into buffer page 1.
1 enters the current set. It is below 2, the last value written, so it waits for the next run.
5 is the least value in the current set that can join run A0: move it to the output page.
5 enters the current set. It is not below 5, the last value written, so it can join run A0.
Write the output page [2 5] to page 0 of run A0.
5 is the least value in the current set that can join run A0: move it to the output page.
Write the output page [5] to page 1, which completes run A0.
Every value in the current set has been waiting, so run A1 begins with them, on a fresh page.
1 is the least value in the current set that can join run A1: move it to the output page.
Write the output page [1] to page 2, which completes run A1.
Pass 1 merges 2 runs, up to B - 1 = 2 at a time, into 1 run.
Merge runs A0 and A1 (pages 0 to 2) into run B0.
)")) << outcome;
}

}  // namespace
}  // namespace test
