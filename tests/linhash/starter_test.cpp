#include "tests/checker/starter/Cases.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

/// Whether the input has only what the course's prompt takes: integers, print and exit.
bool is_course_input(const Words& tokens) {
  return std::all_of(tokens.begin(), std::find(tokens.begin(), tokens.end(), "exit"),
                     [](const std::string& token) {
                       return token == "print" ||
                              token.find_first_not_of("-0123456789") == std::string::npos;
                     });
}

TEST(StarterMain, PrintsTheCoursesOutputWithOurIndex) {
  int count = 0;
  for (const GoldenCase& golden : golden_cases("linhash")) {
    const auto command = starter_command(
        "linhash", golden.arguments(),
        {{"--buckets", "INITIAL_NUM_BUCKETS"}, {"--bucket-size", "MAX_BUCKET_SIZE"}});
    if (!command || !is_course_input(words_of(golden.read(".in")))) continue;
    EXPECT_EQ(run(*command, golden.read(".in")), prints(golden.read(".out"))) << golden;
    ++count;
  }
  EXPECT_GE(count, 17);
}

}  // namespace
}  // namespace test
