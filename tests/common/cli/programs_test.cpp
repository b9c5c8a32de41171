#include <gtest/gtest.h>

#include "common/cli/Command.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/Terminal.hpp"

namespace test {
namespace {

TEST(Programs, AnswerHelpVersionAndNonsense) {
  for (const std::string program : {"linhash.exe", "externalMergeSort.exe", "GHJ"}) {
    EXPECT_TRUE(contains(run({program, "--help"}).out, "\nExample:\n"));
    EXPECT_EQ(run({program, "-h"}), run({program, "--help"}));
    EXPECT_EQ(run({program, "help"}), run({program, "--help"}));
    EXPECT_TRUE(run({program, "--version"}).out.starts_with("disktrio "));
    EXPECT_TRUE(fails(run({program, "--nope"}), 1, "unknown option '--nope'"));
    EXPECT_TRUE(fails(run({program, "nope"}), 1, "--help"));
  }
}

TEST(Programs, TakeDashHForHelpWhereItIsFree) {
  for (const std::string command : {"GHJ join", "GHJ paged", "linhash.exe index get"}) {
    EXPECT_TRUE(run(words_of(command + " -h")).out.starts_with("Usage: " + command));
  }
  EXPECT_EQ(run(words_of("externalMergeSort.exe sort -h"), "1M\n2K\n"), prints("2K\n1M\n"));
}

TEST(Programs, TakeHelpAsACommandUnlessItIsAFile) {
  EXPECT_EQ(run(words_of("GHJ help paged gen")), run(words_of("GHJ paged gen --help")));
  EXPECT_EQ(run(words_of("GHJ paged help gen")), run(words_of("GHJ paged gen --help")));
  EXPECT_TRUE(run(words_of("externalMergeSort.exe help sort -t")).out.starts_with("Usage: "));
  const TempDir dir;
  const Outcome joined = shell("echo k v | tee a help >join; GHJ help join", dir);
  EXPECT_EQ(joined, prints(shell("GHJ a a", dir).out));
}

TEST(Programs, BreakLongHelpAnew) {
  EXPECT_EQ(common::fit_to_screen("a b\nc d e", 75), "a b\nc d e");
  EXPECT_EQ(common::fit_to_screen("a b\nc d e fg h", 75), "a b c\nd e\nfg h");
}

TEST(Programs, SayThatTheyWriteNoWorkbook) {
  EXPECT_TRUE(contains(shell("echo a | externalMergeSort.exe sort -o a.XLSX", TempDir()).err,
                       "a.XLSX gets plain text"));
}

TEST(Programs, EscapeControlsInMessages) {
  const std::string name = "no\033]0;\007\n\xC2\x9B\x9B \xC3\x9B\xE2\x82\xAC";
  for (const std::string command :
       {"externalMergeSort.exe sort", "linhash.exe index scan", "GHJ join --on k -"}) {
    EXPECT_TRUE(fails(run(words_of(command) + Words{name}, "k\n"), 2,
                      "no\\x1b]0;\\x07\\x0a\\xc2\\x9b\\x9b \xC3\x9B\xE2\x82\xAC"));
  }
}

TEST(Programs, PointToTheCommandsAndTakeTheirSistersOptions) {
  EXPECT_TRUE(
      fails(run({"GHJ", "a", "b", "--on", "k"}), 1, "(commands: join, paged, cost, exercise)"));
  EXPECT_EQ(run(words_of("GHJ cost --r-pages 9 --s-pages 9 --buffers 4")),
            prints(run(words_of("GHJ cost --r-pages 9 --s-pages 9 --frames 4")).out));
  EXPECT_EQ(run(words_of("externalMergeSort.exe cost --pages 9 --frames 4")),
            prints(run(words_of("externalMergeSort.exe cost --pages 9 --buffers 4")).out));
  EXPECT_EQ(shell("linhash.exe index create -S 1M --buffer-size 1M f", TempDir()), prints(""));
}

TEST(Programs, SayOnATerminalWhyNothingAppears) {
  const TempDir dir;
  shell("linhash.exe index create f; linhash.exe malh create R 2 1 ''", dir);
  for (const auto& [command, hint] :
       {std::pair{"echo 1 | linhash.exe", "no print command"},
        {"echo 1 | externalMergeSort.exe", "no sort or print command"},
        {"externalMergeSort.exe sort", "Ctrl-D"},
        {"linhash.exe index insert f", "Ctrl-D"},
        {"linhash.exe malh insert R", "Ctrl-D"},
        {"linhash.exe index get f key", "not found"},
        {"seq 3 | linhash.exe index remove f", "3 of the lines"},
        {"linhash.exe malh select R '1, ?'", "just ?"}}) {
    EXPECT_TRUE(Terminal({"bash", "-c", "cd " + dir.path() + "; " + command}).shows(hint))
        << command;
    EXPECT_EQ(shell(command, dir).err, "") << command;
  }
}

TEST(Programs, DoNotWaitForAFifoThatIsGivenAsAStoredFile) {
  for (const auto& [command, status] :
       {std::pair{"linhash.exe index scan R.info", 2}, {"linhash.exe malh dump R", 1}}) {
    EXPECT_TRUE(fails(shell(std::string("mkfifo R.info; ") + command, TempDir()), status,
                      "not a regular file"));
  }
}

}  // namespace
}  // namespace test
