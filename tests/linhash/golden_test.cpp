#include "tests/support/Golden.hpp"

#include "tests/support/Assertions.hpp"

namespace test {
namespace {

class Prompt : public GoldenTest {};

TEST_P(Prompt, PrintsWhatTheCourseProgramPrints) {
  const GoldenCase& golden = GetParam();
  EXPECT_EQ(run(Words{"linhash.exe"} + golden.arguments(), golden.read(".in"),
                source_path("tests/golden/linhash")),
            prints(golden.read(".out")));
}

INSTANTIATE_GOLDEN_CASES(Prompt, "linhash");

}  // namespace
}  // namespace test
