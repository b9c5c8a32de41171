#include "tests/checker/starter/Cases.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

TEST(StarterMain, PrintsTheCoursesOutputWithOurJoin) {
  int count = 0;
  for (const GoldenCase& golden : golden_cases("ghj")) {
    const auto command = starter_command(
        "ghj", golden.arguments(),
        {{"--records-per-page", "RECORDS_PER_PAGE"}, {"--mem-pages", "MEM_SIZE_IN_PAGE"}});
    if (!command) continue;
    EXPECT_EQ(run(*command + Words{golden.path(".left"), golden.path(".right")}),
              prints(golden.read(".out")))
        << golden;
    ++count;
  }
  EXPECT_GE(count, 15);
}

TEST(StarterMain, MayKeepTheResultInAVectorOfInt) {
  const std::string golden = source_path("tests/golden/ghj/handout_w25");
  EXPECT_EQ(
      run(*starter_command("ghj", {}, {}) + Words{golden + ".left", golden + ".right", "2018"}),
      prints(read_file(golden + ".out")));
}

}  // namespace
}  // namespace test
