// Doubts, --strict and --bad-rows in `join`. Each kind of doubt is tested with the reader.

#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"
#include "tests/support/UntidyTable.hpp"

namespace test {
namespace {

class JoinDoubts : public testing::Test {
 protected:
  Outcome join(const std::string& options) const { return shell("GHJ join " + options, dir_); }

  TempDir dir_;
};

TEST_F(JoinDoubts, BadRowsMatchAModel) {
  const UntidyTable left(3, 15'000);
  const UntidyTable right(4, 9'000);
  dir_.write("l", left.text);
  dir_.write("r", right.text);
  dir_.write("clean_l", "k,v,w\n" + left.good_rows);
  dir_.write("clean_r", "k,v,w\n" + right.good_rows);
  const std::string on = " --on k:num --how full --keep-order ";
  const Outcome expected{.out = join("clean_l clean_r" + on).out,
                         .err = left.note("l", "bad") + right.note("r", "bad")};
  for (const char* options : {"-S 64K --parallel 1", "-S 64K --parallel 4", "--parallel 3",
                              "-S 256K --parallel 3 --validate 1:1", "--validate m:1 --strict"}) {
    dir_.write("bad", "old");
    EXPECT_TRUE(join("l r --bad-rows bad" + on + options) == expected) << options;
    EXPECT_TRUE(dir_.read("bad") == left.bad_rows + right.bad_rows) << options;
  }
  EXPECT_EQ(join("l r --left-bad-rows a --right-bad-rows b" + on).status, 0);
  EXPECT_TRUE(dir_.read("a") == left.bad_rows && dir_.read("b") == right.bad_rows);
  EXPECT_EQ(join("l r --left-bad-rows c --right-bad-rows ./c" + on).status, 0);
  EXPECT_TRUE(dir_.read("c") == left.bad_rows + right.bad_rows);
  EXPECT_TRUE(fails(join("l r --left-bad-rows a" + on), 2, "--bad-rows"));
  EXPECT_TRUE(fails(join("l r --left-bad-rows r" + on), 2, "r is an input"));
}

TEST_F(JoinDoubts, TheLeftTablesNotesComeFirstAndCountEachRowOnce) {
  ASSERT_EQ(shell("(echo k,v; echo ,; seq 40000 | sed 's/$/,v/'; echo Total,1) >l;"
                  "(echo k,w; echo k,w; seq 9000 | sed 's/$/,w/'; printf '0,\\351\\n') >r",
                  dir_),
            prints(""));
  const std::string notes =
      "Note: l: line 2: skipping a row of only separators (1 such row); --match-empty keeps it\n"
      "Note: l: line 40003: the last row looks like totals or a footnote, but is read as data; "
      "--footer-rows 1 "
      "sets it aside, and --footer-rows 0 confirms it (for this table alone: --left-footer-rows)\n"
      "Note: r: line 9003 is not UTF-8; reading it as Windows-1252 (--encoding NAME chooses "
      "another)\n"
      "Note: r: line 2: skipping a repeat of the header (1 such row); --bad-rows FILE sets it "
      "aside; if the table has no header, give --no-header\n";
  for (const std::string options : {"", "-S 64K --parallel 4", "--validate 1:1", "--how anti"})
    EXPECT_EQ(join("l r --on k " + options).err, notes) << options;
}

TEST_F(JoinDoubts, StrictGivesNoRowsButLeavesNotesOnKeys) {
  dir_.write("l", "k,v\npear,1\n");
  dir_.write("r", "k,w\n'pear',2\n");
  const Outcome refused = join("l r --on k --how left --strict");
  EXPECT_TRUE(fails(refused, 2, "r: line 2: every key is in single quotes"));
  EXPECT_EQ(refused.out, "");
  EXPECT_TRUE(fails(join("l r --on k --right-strict -o l"), 2, "--right-quote"));
  EXPECT_EQ(dir_.read("l"), "k,v\npear,1\n");
  EXPECT_EQ(join("l r --on k --strict --right-quote \"'\""), prints("k,v,w\npear,1,2\n"));
  const Outcome noted = join("l r --on k --strict --quote none");
  EXPECT_EQ(noted.status, 0);
  EXPECT_PRED2(contains, noted.err, "Note: no keys match");
}

TEST_F(JoinDoubts, AnUnreadableTableIsReportedBeforeTheOtherIsWaitedFor) {
  EXPECT_TRUE(fails(shell("mkfifo f; GHJ join f absent --on k", dir_), 2, "cannot open absent"));
}

}  // namespace
}  // namespace test
