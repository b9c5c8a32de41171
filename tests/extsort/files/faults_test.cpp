// What `sort` does when the system is short of something, and how it treats the -o file.

#include <gtest/gtest.h>

#include "extsort/commands/SortCommand.hpp"
#include "tests/support/FailEveryCall.hpp"

namespace test {
namespace {

std::string numbers(int first, int last) {
  return run({"seq", std::to_string(first), first < last ? "1" : "-1", std::to_string(last)}).out;
}

class SortFaults : public testing::Test {
 protected:
  /// Runs a script in which `xsort` is our sort.
  Outcome script(const std::string& text) const {
    return shell("xsort() { externalMergeSort.exe sort -T . \"$@\"; }; " + text, dir_);
  }
  void expect_nothing_changed() const {
    EXPECT_EQ(list_directory(dir_.path()), (Words{"in", "out"}));
    EXPECT_EQ(read_file(out_), "old");
  }

  TempDir dir_;
  std::string in_ = dir_.write("in", numbers(20'000, 1));
  std::string out_ = dir_.write("out", "old");
};

TEST_F(SortFaults, EveryFailedCallIsReportedAndLosesNothing) {
  for (const char* options : {"-n -S64K --parallel=2", "-g -S64K --parallel=1",
                              "--by=1:num --no-header -S64K --parallel=3"}) {
    EXPECT_EQ(fail_every_call(extsort::files::kSortCommand, words_of(options) + Words{in_}),
              numbers(1, 20'000));
  }
  const Words many(17, dir_.write("one", "1\n"));
  EXPECT_EQ(fail_every_call(extsort::files::kSortCommand, Words{"-muS64K"} + many), "1\n");
}

TEST_F(SortFaults, AFullDiskIsAnError) {
  EXPECT_TRUE(fails(script("ulimit -f 20; xsort -S64K in -o out"), 2, "-T DIR"));
  EXPECT_TRUE(fails(script("ulimit -f 20; xsort in -o out"), 2, "cannot write out"));
  EXPECT_TRUE(fails(script("make_full f; xsort in >> f; s=$?; rm f; exit $s"), 2, "too large"));
  expect_nothing_changed();
}

TEST_F(SortFaults, ABadInputIsAnError) {
  EXPECT_TRUE(fails(script("xsort in absent -o out"), 2, "absent: No such file"));
  EXPECT_TRUE(fails(script("xsort in . -o out"), 2, "Is a directory"));
  EXPECT_TRUE(fails(script("xsort -S64K in -o out -T nowhere"), 2, "nowhere"));
  EXPECT_TRUE(
      fails(script("xsort -n <(cat in /dev/zero) -o out"), 2, "line 20001: the line is longer"));
  EXPECT_TRUE(fails(script("xsort --by 1:text --no-header <(cat in; echo '\"'; yes) -o out"), 2,
                    "line 20001: a quote"));
  expect_nothing_changed();
}

TEST_F(SortFaults, ASignalLeavesNothingBehind) {
  for (const std::string signal : {"TERM", "KILL"}) {
    // A pipe holds less than `in`, so the sort is spilling by the time the signal is sent.
    const Outcome outcome = script(
        "mkfifo pipe; externalMergeSort.exe sort -T . -S64K -o out pipe &"
        "exec 3> pipe; cat in in in >&3; kill -" +
        signal + " $!; wait $!; echo $?; rm pipe");
    EXPECT_EQ(outcome.out, signal == "TERM" ? "143\n" : "137\n");
    expect_nothing_changed();
  }
}

TEST_F(SortFaults, MergesTwoFifosOfOneWriter) {
  EXPECT_EQ(script("mkfifo a b; seq 2 | tee a b >tee.out & xsort -m a b"), prints("1\n1\n2\n2\n"));
}

TEST_F(SortFaults, AClosedPipeEndsItQuietly) {
  EXPECT_EQ(script("xsort -n -S64K in in in | head -n 1"), prints("1\n"));
}

TEST_F(SortFaults, SixteenDescriptorsServeHundredsOfFilesAndRuns) {
  const Outcome outcome = script(
      "seq 600000 > all; split -l 2000 all part; ulimit -n 16;"
      "xsort -mn part* | cmp - all && xsort -mn parta[a-n] | lines &&"
      "xsort -n -S64K --stats part* part* part* part* -u -o out && cmp out all");
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_EQ(outcome.out, "28000\n");
  EXPECT_GT(outcome.stat("runs"), 100U);
}

TEST_F(SortFaults, TheOutputMayBeAnInputASymlinkOrAFifo) {
  EXPECT_EQ(script("chmod 640 in; ln -s in link; xsort -n -S64K link -o link;"
                   "mode_of in; mode_of link | cut -c1; head -n 1 in"),
            prints("-rw-r-----\nl\n1\n"));
  EXPECT_EQ(script("umask 027; ln -s new dangling; xsort in -o dangling; mode_of new"),
            prints("-rw-r-----\n"));
  EXPECT_EQ(script("mkfifo fifo; xsort -nr in -o fifo & head -n 1 fifo; wait $!; test -p fifo"),
            prints("20000\n"));
}

TEST_F(SortFaults, MemoryStaysWithinTheBudget) {
  if (SANITIZED) GTEST_SKIP() << "a sanitizer takes memory of its own";
  const std::string long_lines =
      "for i in $(seq 20); do head -c 4194304 /dev/zero | tr -c x x; echo $i; done";
  for (const auto& [input, options, mebibytes] :
       {std::tuple<std::string, std::string, unsigned>{"numbers 3000000; echo x",
                                                       "-n --parallel=64", 20},
        {"head -n 1000000 < <(yes '')", "-s -k1g -k2V -k3", 1},
        {"seq 1500000 | awk '{ print; print int($1 / 2) }'", "--parallel=4", 20},
        {"numbers 1500000; " + long_lines, "-k1,1 --parallel=4", 40}}) {
    std::string command = "(" + input + ") | xsort --stats -o /dev/null ";
    command += options + " -S" + std::to_string(mebibytes) + "M";
    const Outcome outcome = script(command);
    EXPECT_GT(outcome.stat("spilled_bytes"), 0U);
    EXPECT_LT(outcome.stat("peak_rss_bytes"), (mebibytes + 16) << 20) << input;
  }
  EXPECT_LT(script("xsort --stats -S2G in").stat("peak_rss_bytes"), 16U << 20);
}

}  // namespace
}  // namespace test
