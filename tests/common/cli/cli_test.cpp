#include <gtest/gtest.h>

#include "common/cli/OptionParser.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/Terminal.hpp"

namespace test {
namespace {

/// What the parser made of a command line: "OPTION=VALUE" words and the operands, or the error.
std::string parsed(const std::string& line) {
  std::string seen;
  common::OptionParser parser({.path = "tool", .operands = "[A [B]]"});
  for (const std::string option : {"-r", "-k, --key KEY", "--stats", "--check[=WHEN]"}) {
    parser.add(option, "help", [&seen, option](const std::string& value) {
      seen += option.substr(option.find_first_not_of('-'), 1) + '=' + value + ' ';
    });
  }
  try {
    for (const std::string& operand : parser.parse(words_of(line), 0, 2)) seen += operand + ' ';
  } catch (const common::UsageError& error) {
    return error.what();
  }
  return seen;
}

TEST(OptionParser, TakesOptionsAnywhereAndNegativeNumbersAsValues) {
  EXPECT_EQ(parsed("a -rk1 --stat b"), "r= k=1 s= a b ");
  EXPECT_EQ(parsed("-5 -k -7 --key=-8 -k-9 -"), "k=-7 k=-8 k=-9 -5 - ");
  EXPECT_EQ(parsed("--check --check=x -- -r -3"), "c= c=x -r -3 ");
}

TEST(OptionParser, NamesTheMistake) {
  EXPECT_EQ(parsed("-rx"), "unknown option '-x'; see tool --help");
  EXPECT_EQ(parsed("--nope"), "unknown option '--nope'; see tool --help");
  EXPECT_EQ(parsed("--key"), "option '--key' needs a value; see tool --help");
  EXPECT_EQ(parsed("--stats=1"), "option '--stats=1' takes no value; see tool --help");
  EXPECT_EQ(parsed("a b c"), "unexpected argument 'c'; see tool --help");
}

TEST(Values, SizesHaveUnits) {
  EXPECT_EQ(common::parse_size("12"), 12U);
  EXPECT_EQ(common::parse_memory_size("12"), 12U << 10);
  EXPECT_EQ(common::parse_memory_size("12b"), 12U);
  EXPECT_EQ(common::parse_size("3G"), 3ULL << 30);
  for (const char* bad : {"", "M", "-1", "1.5M", "1MB", "99999999999T"}) {
    EXPECT_THROW(common::parse_size(bad), common::UsageError) << bad;
  }
}

TEST(Programs, AnswerHelpVersionAndNonsense) {
  for (const std::string program : {"linhash.exe", "externalMergeSort.exe", "GHJ"}) {
    EXPECT_TRUE(contains(run({program, "--help"}).out, "\nExample:\n"));
    EXPECT_TRUE(run({program, "--version"}).out.starts_with("disktrio "));
    EXPECT_TRUE(fails(run({program, "--nope"}), 1, "unknown option '--nope'"));
    EXPECT_TRUE(fails(run({program, "nope"}), 1, "--help"));
  }
}

TEST(Programs, PointToTheCommandsAndTakeTheirSistersOptions) {
  EXPECT_TRUE(fails(run({"GHJ", "a", "b", "--on", "k"}), 1, "(commands: join, paged, cost)"));
  EXPECT_EQ(run(words_of("GHJ cost --r-pages 9 --s-pages 9 --buffers 4")),
            prints(run(words_of("GHJ cost --r-pages 9 --s-pages 9 --frames 4")).out));
  EXPECT_EQ(run(words_of("externalMergeSort.exe cost --pages 9 --frames 4")),
            prints(run(words_of("externalMergeSort.exe cost --pages 9 --buffers 4")).out));
  EXPECT_EQ(shell("linhash.exe index create -S 1M f", TempDir()), prints(""));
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

class Prompts : public testing::TestWithParam<std::string> {
 protected:
  const std::string& program_ = GetParam();
  TempDir dir_;
};

TEST_P(Prompts, ReadWhatPowerShellWrites) {
  const std::string utf16 = run({"iconv", "-f", "UTF-8", "-t", "UTF-16"}, "3 1\r\nprint\r\n").out;
  EXPECT_EQ(run({program_}, utf16), prints(run({program_}, "3 1 print").out));
}

TEST_P(Prompts, SayHowToGiveThemAFile) {
  EXPECT_TRUE(fails(run({program_, "test.txt"}), 1, "put < before its name"));
}

TEST_P(Prompts, ReportStreamsThatFail) {
  EXPECT_TRUE(fails(shell("echo print | " + program_ + " > /dev/full", dir_), 1, "No space left"));
  EXPECT_TRUE(fails(shell("echo print | " + program_ + " >&-", dir_), 1, "standard output"));
  EXPECT_TRUE(fails(shell(program_ + " < .", dir_), 1, "Is a directory"));
  EXPECT_TRUE(fails(shell(program_ + " < /dev/zero", dir_), 1, "64 MiB"));
}

TEST_P(Prompts, EndQuietlyWhenNobodyListens) {
  EXPECT_EQ(shell(program_ + " < <(yes print) | head -c 0", dir_), prints(""));
}

TEST_P(Prompts, TalkToATerminal) {
  Terminal terminal({program_});
  ASSERT_TRUE(terminal.shows("exit.\r\n"));
  ASSERT_TRUE(terminal.shows(">"));
  for (const auto& [line, answer] : {std::pair{"help\r", "(Ctrl-D)"},
                                     {"oops\r", "[oops] could not be converted"},
                                     {"43\t47 print\r", "| 43 47 |"}}) {
    terminal.type(line);
    ASSERT_TRUE(terminal.shows(answer)) << line;
    ASSERT_TRUE(terminal.shows("\n>"));
  }
  if (HAVE_LIBEDIT) {
    terminal.type("\033[A\001\00451\r");  // Up, Ctrl-A, delete: "513 47 print"
    ASSERT_TRUE(terminal.shows("| 513 "));
    ASSERT_TRUE(terminal.shows("\n>"));
  }
  terminal.type("\004");
  EXPECT_EQ(terminal.wait(), 0);
}

INSTANTIATE_TEST_SUITE_P(Both, Prompts, testing::Values("linhash.exe", "externalMergeSort.exe"));

}  // namespace
}  // namespace test
