#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"
#include "tests/support/Terminal.hpp"

namespace test {
namespace {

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
  EXPECT_TRUE(fails(run({program_, "-3", "2"}), 1, "numbers go on standard input"));
}

TEST_P(Prompts, ReportStreamsThatFail) {
  EXPECT_TRUE(
      fails(shell("make_full f; echo print | " + program_ + " >> f", dir_), 1, "too large"));
  EXPECT_TRUE(fails(shell("echo print | " + program_ + " >&-", dir_), 1, "standard output"));
  EXPECT_TRUE(fails(shell(program_ + " < .", dir_), 1, "Is a directory"));
  EXPECT_TRUE(fails(shell(program_ + " < /dev/zero", dir_), 1, "64 MiB"));
}

TEST_P(Prompts, EndQuietlyWhenNobodyListens) {
  EXPECT_EQ(shell(program_ + " < <(yes print) | true", dir_), prints(""));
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

TEST_P(Prompts, TakeACommaAtTheEndOfATokenForWhiteSpace) {
  EXPECT_EQ(run({program_}, "7, 6 , 5,\nprint, exit, print"),
            prints(run({program_}, "7 6 5 print").out));
  EXPECT_EQ(run({program_}, "1,000 ,2 3,, 4 print"),
            (Outcome{1, run({program_}, "4 print").out,
                     "Error: [1,000] could not be converted to an integer\n"
                     "Note: type 1000 for one number, and put spaces between several\n"
                     "Error: [,2] could not be converted to an integer\n"
                     "Error: [3,,] could not be converted to an integer\n"
                     "Note: put spaces between numbers: type 3\n"}));
}

TEST_P(Prompts, AdviseOnAPipedListWithoutSpaces) {
  EXPECT_EQ(run({program_}, "1,2,3 print"),
            (Outcome{1, run({program_}, "print").out,
                     "Error: [1,2,3] could not be converted to an integer\n"
                     "Note: put spaces between numbers: type 1 2 3\n"}));
}

TEST_P(Prompts, TakeKeysAsBooksWriteThem) {
  EXPECT_EQ(run({program_}, "insert 5 32* insert -7*, 9*, print"),
            prints(run({program_}, "5 32 -7 9 print").out));
  EXPECT_TRUE(fails(run({program_}, "insert print"), 1, "insert needs a key"));
  EXPECT_TRUE(fails(run({program_}, "5**"), 1, "[5**] could not be converted"));
}

TEST_P(Prompts, DropTheRestOfAMistypedLineAtATerminal) {
  Terminal terminal({program_});
  for (const auto& [line, first_dropped] : {std::pair{"43 oops 51 exit\r", "'51'"},
                                            {"insert print 55\r", "'print'"},
                                            {"insert x 59\r", "'59'"}}) {
    ASSERT_TRUE(terminal.shows("\n>"));
    terminal.type(line);
    ASSERT_TRUE(terminal.shows(std::string("line is dropped, from ") + first_dropped)) << line;
  }
  for (const char* line : {"oops\r", "47 print\r"}) {
    ASSERT_TRUE(terminal.shows("\n>"));
    terminal.type(line);
  }
  ASSERT_TRUE(terminal.shows("| 43 47 |\r"));
  ASSERT_TRUE(terminal.shows("\n>"));
  terminal.type("oops 1\r");
  ASSERT_TRUE(terminal.shows("\n>"));
  terminal.type("\004");
  EXPECT_EQ(terminal.wait(), 0);
}

TEST_P(Prompts, DropTheLineAtCtrlCAndKeepTheSession) {
  // Where standard error is no terminal, libedit is not used.
  for (const char* redirection : {"", " 2> >(trap '' INT; cat)"}) {
    SCOPED_TRACE(redirection);
    Terminal terminal({"bash", "-c", "exec " + program_ + redirection});
    ASSERT_TRUE(terminal.shows("\n>"));
    terminal.type("43\r");
    for (const char* half_typed : {"51 5", "", "exit"}) {
      ASSERT_TRUE(terminal.shows("\n>"));
      terminal.type(half_typed);
      ASSERT_TRUE(terminal.shows(half_typed));
      terminal.type("\003");
    }
    ASSERT_TRUE(terminal.shows("\n>"));
    terminal.type("47 print exit\r");
    EXPECT_TRUE(terminal.shows("| 43 47 |"));
    EXPECT_EQ(terminal.wait(), 0);
  }
}

TEST_P(Prompts, SayAtATerminalWhatToTypeInstead) {
  Terminal terminal({program_});
  for (const auto& [token, advice] : {std::pair{"quit", "type exit or press Ctrl-D\r"},
                                      {"Print", "lower case: type print\r"},
                                      {"EXIT", "lower case: type exit\r"},
                                      {"1,2,-03", "type 1 2 -3\r"},
                                      {"1,000", "type 1000 for one number"},
                                      {"1*,2*", "type 1 2\r"},
                                      {"Insert", "lower case: type insert\r"},
                                      {"add", "type it alone\r"},
                                      {"1,x", "Type integers"},
                                      {"2147483648", "Type integers"}}) {
    ASSERT_TRUE(terminal.shows("\n>"));
    terminal.type(std::string(token) + '\r');
    ASSERT_TRUE(terminal.shows("Error: [" + std::string(token) + ']'));
    ASSERT_TRUE(terminal.shows(advice)) << token;
  }
}

TEST(HashingPrompt, SaysAtATerminalHowToTypeAKey) {
  Terminal terminal({"linhash.exe"});
  for (const auto& [line, advice] :
       {std::pair{"007\r", "type 7\r"}, {"+5\r", "type 5\r"}, {"-0\r", "type 0\r"}}) {
    ASSERT_TRUE(terminal.shows("\n>"));
    terminal.type(line);
    EXPECT_TRUE(terminal.shows(advice)) << advice;
  }
}

TEST(HashingPrompt, MentionsBinaryKeysAtOnceAtATerminal) {
  Terminal terminal({"linhash.exe"});
  ASSERT_TRUE(terminal.shows("\n>"));
  terminal.type("1010\r");
  EXPECT_TRUE(terminal.shows("--binary-keys"));
}

TEST(HashingPrompt, LeavesTheIndexAloneAfterAMistypedOrDroppedCommand) {
  Terminal terminal({"linhash.exe", "--buckets", "1", "--bucket-size", "9"});
  for (const char* line : {"1 2\r", "Delete 98\r", "remove 99 3\r", "delete\r", "\003", "2\r"}) {
    ASSERT_TRUE(terminal.shows("\n>"));
    terminal.type(line);
  }
  ASSERT_TRUE(terminal.shows("\n>"));
  terminal.type("print\r");
  EXPECT_TRUE(terminal.shows("| 1 2 |"));
}

TEST(HashingPrompt, KnowsTheNameOfADeletedKey) {
  EXPECT_EQ(run({"linhash.exe"}, "A=11 delete A search A A=10 search A"),
            prints("absent A\nfound A\n"));
}

TEST(HashingPrompt, KeepsTheCommasOfStringKeys) {
  const Words command = words_of("linhash.exe --string-keys --buckets 1 --bucket-size 9");
  EXPECT_TRUE(contains(run(command, "a, , exit, print").out, "| a, , exit, |"));
}

INSTANTIATE_TEST_SUITE_P(Both, Prompts, testing::Values("linhash.exe", "externalMergeSort.exe"));

}  // namespace
}  // namespace test
