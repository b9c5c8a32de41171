#include "tests/support/Golden.hpp"

#include "tests/support/Assertions.hpp"

namespace test {
namespace {

Words command_for(const GoldenCase& golden) {
  return Words{"GHJ", golden.path(".left"), golden.path(".right")} + golden.arguments();
}

class CourseJoin : public GoldenTest {};

TEST_P(CourseJoin, PrintsWhatTheCourseProgramPrints) {
  EXPECT_EQ(run(command_for(GetParam())), prints(GetParam().read(".out")));
}

INSTANTIATE_GOLDEN_CASES(CourseJoin, "ghj");

TEST(CourseJoinIo, ReadsAndWritesAsManyPagesAsTheCourseProgram) {
  const Words rows = split(read_file(source_path("tests/golden/ghj/io.tsv")));
  ASSERT_GT(rows.size(), 1U);
  for (std::size_t row = 1; row < rows.size(); ++row) {
    const Words cells = split(rows[row], '\t');
    const Outcome outcome = run(command_for({"ghj", cells[0]}) + Words{"--stats"});
    EXPECT_EQ(outcome.err, "reads: " + cells[1] + "\nwrites: " + cells[2] + "\n") << cells[0];
  }
}

TEST(CourseJoinIo, TheSamplesBesideTheProgramGiveTheHandoutsAppendix) {
  const Outcome expected{.out = GoldenCase{"ghj", "handout_w25"}.read(".out"),
                         .err = "reads: 6\nwrites: 5\n"};
  EXPECT_EQ(run({"./GHJ", "left_rel.txt", "right_rel.txt", "--stats"}, "", build_path("")),
            expected);
}

}  // namespace
}  // namespace test
