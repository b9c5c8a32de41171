#include "tests/checker/starter/Cases.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

TEST(StarterMain, PrintsTheCoursesOutputWithOurSort) {
  int count = 0;
  for (const GoldenCase& golden : golden_cases("extsort")) {
    Words options = golden.arguments();
    if (options.empty() || options.back() != "starter") continue;
    options.resize(options.size() - 2);
    const auto command = starter_command("extsort", options,
                                         {{"--tuple-size", "TUPLE_SIZE"},
                                          {"--page-size", "PAGE_SIZE"},
                                          {"--mem-size", "MEM_BUFFER_SIZE"}});
    if (!command) continue;
    EXPECT_EQ(run(*command, golden.read(".in")), prints(golden.read(".out"))) << golden;
    ++count;
  }
  EXPECT_GE(count, 14);
}

TEST(StarterMain, UsesAPageByItself) {
  EXPECT_EQ(
      run({"env", "TUPLE_SIZE=16", build_path("tests/checker/starter/extsort_starter"), "page"}),
      prints("6 7 8 9 6789exiting\n"));
}

}  // namespace
}  // namespace test
