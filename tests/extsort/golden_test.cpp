#include "tests/support/Golden.hpp"

#include "tests/support/Assertions.hpp"

namespace test {
namespace {

class Prompt : public GoldenTest {};

TEST_P(Prompt, PrintsWhatTheCourseProgramPrints) {
  const GoldenCase& golden = GetParam();
  EXPECT_EQ(run(Words{"externalMergeSort.exe"} + golden.arguments(), golden.read(".in")),
            prints(golden.read(".out")));
}

INSTANTIATE_GOLDEN_CASES(Prompt, "extsort");

}  // namespace
}  // namespace test
