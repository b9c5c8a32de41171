// Doubts, --strict and --bad-rows in `sort --by`. Each kind of doubt is tested with the reader.

#include "tests/extsort/files/SortScript.hpp"
#include "tests/support/UntidyTable.hpp"

namespace test {
namespace {

using SortDoubts = SortScript;

constexpr std::array kBudgetsAndThreads = {"-S 64K --parallel 1", "-S 64K --parallel 4",
                                           "-S 1M --parallel 3", "--parallel 2"};

TEST_F(SortDoubts, NotesAreTheSameInEveryMode) {
  ASSERT_EQ(script("rows() { seq $1 $2 | sed 's/$/,v/'; };"
                   "(echo k,v; rows 10000 30000; echo k,v; rows 30001 50000; echo k,v) >a;"
                   "(echo k,v; echo ,; rows 10000 20000; echo '3,v,'; echo Total,9) >b"),
            prints(""));
  const std::string by = "S --by k:text ";
  const Outcome first = script(by + "a b >/dev/null");
  const Words notes = {"a: line 20003: skipping a repeat of the header (2 such rows)",
                       "b: line 2: skipping a row of only separators (1 such row)",
                       "b: line 10004: the row differs", "b: line 10005: the last row looks like"};
  std::size_t at = 0;
  for (const std::string& note : notes) {
    ASSERT_EQ(first.err.find("Note: " + note), at) << first.err;
    at = first.err.find('\n', at) + 1;
  }
  EXPECT_EQ(at, first.err.size());
  for (const std::string options : kBudgetsAndThreads) {
    for (const char* mode : {"", "-u", "--limit 1", "-m", "-m --limit 1", "-m --batch-size 2 -u"})
      EXPECT_EQ(script(by + options + " a b >/dev/null " + mode), first) << options << ' ' << mode;
  }
  EXPECT_EQ(script(by + "-c a; " + by + "-c b"), first);
}

TEST_F(SortDoubts, ACheckThatStopsEarlyTakesNoRowForTheLast) {
  const Outcome outcome = script(
      "(echo k,v; echo b,1; echo ,; echo a,1; seq 30000 | sed 's/^/Total,/'; echo z,1) | S -C --by "
      "k");
  EXPECT_EQ(outcome.err,
            "Note: standard input: line 3: skipping a row of only separators (1 such "
            "row so far); --match-empty keeps it\n");
}

TEST_F(SortDoubts, BadRowsMatchAModel) {
  const UntidyTable a(1, 20'000);
  const UntidyTable b(2, 5'000);
  dir_.write("a", a.text);
  dir_.write("b", b.text);
  dir_.write("clean", "k,v,w\n" + a.good_rows + b.good_rows);
  const Outcome expected{.out = script("S --by k:num clean").out,
                         .err = a.note("a", "bad") + b.note("b", "bad")};
  for (const std::string options : kBudgetsAndThreads) {
    for (const char* mode : {"", "-m", "--strict"}) {
      EXPECT_TRUE(script("rm -f bad; S --by k:num a b --bad-rows bad " + options + ' ' + mode) ==
                  expected)
          << options << ' ' << mode;
      EXPECT_TRUE(dir_.read("bad") == a.bad_rows + b.bad_rows) << options << ' ' << mode;
    }
  }
  EXPECT_EQ(script("S --by k:num -m --limit 0 a --bad-rows bad").out, "k,v,w\n");
  EXPECT_TRUE(dir_.read("bad") == a.bad_rows);
  EXPECT_EQ(script("S --by k:num:desc -C b --bad-rows bad"), (Outcome{1, "", b.note("b", "bad")}));
  EXPECT_TRUE(dir_.read("bad") == b.bad_rows);
}

TEST_F(SortDoubts, ADisorderIsOnItsLineAmongBadRows) {
  EXPECT_PRED2(contains, sort("-c --by k:num --bad-rows bad", "k,v\n2,a\nx,b\n3\n1,c\n").err,
               "sort: t:5: disorder: 1,c");
}

TEST_F(SortDoubts, BadRowsMoveOutOfAFileThatIsSortedInPlace) {
  EXPECT_EQ(sort("--by k:num -o t --bad-rows bad", "k,v\r\n2,a\r\n,\r\nk,v\r\n1,b\r\nx,c").status,
            0);
  EXPECT_EQ(dir_.read("t"), "k,v\r\n1,b\r\n2,a\r\n,\r\n");
  EXPECT_EQ(dir_.read("bad"), "k,v\r\nx,c\r\n");
}

TEST_F(SortDoubts, CommentsBelowABadRowOfASingleColumnAreKept) {
  const std::string options = "--by k -t , --comment # --bad-rows bad --keep-format";
  EXPECT_EQ(sort(options, "k\nb\nx,y\n# note\na\n").out, "k\na\nb\n# note\n");
}

TEST_F(SortDoubts, BadRowsTakeNoRowThatMayBeRight) {
  EXPECT_EQ(sort("--by k --bad-rows bad", "k,v\nb,1,\na,2,\n"), prints("k,v\na,2,\nb,1,\n"));
  EXPECT_EQ(dir_.read("bad"), "");
  EXPECT_TRUE(fails(sort("--by d:date --bad-rows bad", "d\n01/02/2024\n"), 2, ":dmy or :mdy"));
  // A bad row does not end the search for the order of day and month.
  EXPECT_EQ(sort("--by d:date --bad-rows bad", "d\n01/02/2024\na,b\n13/01/2024\n").out,
            "d\n13/01/2024\n01/02/2024\n");
}

TEST_F(SortDoubts, BadRowsNeedAFileOfTheirOwn) {
  dir_.write("t", "k,v\nb\n");
  for (const char* options : {"t --bad-rows t", "t --bad-rows link", "--bad-rows t <t",
                              "t --bad-rows ./new -o new", "t --bad-rows -", "t --bad-rows o >o"}) {
    EXPECT_TRUE(fails(script("ln -sf t link; S --by k " + std::string(options)), 2, "of its own"))
        << options;
  }
  EXPECT_EQ(dir_.read("t"), "k,v\nb\n");
  EXPECT_TRUE(fails(script("S t --bad-rows bad"), 2, "need --by"));
}

TEST_F(SortDoubts, StrictChangesNoFile) {
  dir_.write("out", "old");
  dir_.write("bad", "old");
  const std::string table = "k,v\na,5\nb\nc,7\nz,8\nTotal,12\n";
  for (const std::string mode : {"", "-o out", "-m", "-m --limit 1 -o out", "-c"}) {
    const Outcome outcome = sort("--by k --strict --bad-rows bad " + mode, table);
    EXPECT_TRUE(fails(outcome, 2, "line 6: the last row looks like totals")) << mode;
    EXPECT_EQ(outcome.out + dir_.read("out") + dir_.read("bad"), "oldold") << mode;
  }
  EXPECT_TRUE(fails(sort("--by n --strict", "n\n9\n10\n"), 2, "'n:text' confirms it"));
  EXPECT_EQ(sort("--by n:text --strict", "n\n9\n10\n"), prints("n\n10\n9\n"));
}

TEST_F(SortDoubts, AFooterMayBeLargerThanTheBudget) {
  EXPECT_EQ(script("rows() { seq $@ | sed \"s/$/,$(printf %03000d 0)/\"; };"
                   "(echo k,v; rows 600 -1 1; rows 300) >t; (echo k,v; rows 600; rows 300) >want;"
                   "S --by k:num t -S 64K --footer-rows 300 | cmp - want &&"
                   "S --by k:num t -S 64K --footer-rows 300 -o t && cmp t want"),
            prints(""));
}

TEST_F(SortDoubts, EmptyRowsUnderAFooterStayWithinTheBudget) {
  const Outcome outcome = script(
      "(p 'k,v\\n1,2\\nT,1\\n'; yes \"$(printf %99s | tr ' ' ,)\" | head -n 300000) >t;"
      "S --by k t -S 1M --footer-rows 1 --stats");
  EXPECT_EQ(outcome.out, "k,v\n1,2\nT,1\n");
  EXPECT_TRUE(SANITIZED || outcome.stat("peak_rss_bytes") < 17U << 20) << outcome;
}

TEST_F(SortDoubts, AnUnreadableInputIsReportedBeforeAnyIsWaitedFor) {
  EXPECT_TRUE(fails(script("mkfifo f; mkdir d; S f d"), 2, "cannot read d"));
  EXPECT_EQ(script("for i in $(seq 40); do p \"k\\n$i\\n\" >n$i; done; p 'k\\n0\\n' >f &"
                   "ulimit -n 16; S --by k:num n* f --bad-rows bad --limit 2"),
            prints("k\n0\n1\n"));
}

}  // namespace
}  // namespace test
