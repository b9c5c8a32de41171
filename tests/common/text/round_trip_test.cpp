// Text that is written over its input, in the input's encoding.

#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"

namespace test {
namespace {

class OverItsInput : public testing::Test {
 protected:
  /// Runs `command`, which replaces the file t, and expects it to refuse.
  void expect_refusal(const std::string& command, const std::string& text, const char* message) {
    dir_.write("t", text);
    const Outcome outcome = shell(command + " -o t", dir_);
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_PRED2(contains, outcome.err, message);
    EXPECT_EQ(dir_.read("t"), text);
  }

  std::string result_of(const std::string& command, const std::string& text) {
    dir_.write("t", text);
    EXPECT_EQ(shell(command + " -o t", dir_).status, 0) << command;
    return dir_.read("t");
  }

  TempDir dir_;
};

TEST_F(OverItsInput, RefusesBytesThatWouldComeBackAsOthers) {
#ifndef __GLIBC__
  GTEST_SKIP() << "these are the tables of glibc's iconv";
#endif
  for (const std::string sort :
       {"externalMergeSort.exe sort t", "externalMergeSort.exe sort --by 1 t"}) {
    // Both of these codes are U+2252.
    expect_refusal(sort + " --encoding CP932", "a\nz\x81\xE0\nb\x87\x90\nc\n", "line 3: this line");
    EXPECT_EQ(result_of(sort + " --encoding CP932", "a\nz\x81\xE0\nb\n"), "a\nb\nz\x81\xE0\n");
    // An a and an acute accent have one code together. The last letter is held until the end.
    expect_refusal(sort + " --encoding CP1258", "a\nz\na\xEC", "line 3: this line");
    EXPECT_EQ(result_of(sort + " --encoding CP1258", "a\nz\xE1\nb"), "a\nb\nz\xE1\n");
  }
  dir_.write("yen", "k,v\na,1¥\n");
  expect_refusal("GHJ join t yen --on k --left-encoding CP932", "k\na\n", "CP932 has no '¥'");
}

TEST_F(OverItsInput, AddsNoTextInAGuessedEncoding) {
  const std::string guessed = "k,v\na,\xE8\n";
  dir_.write("known", "k,v\na,é\n");
  for (const char* command : {"GHJ join --on k t known", "GHJ join --on k known t",
                              "externalMergeSort.exe sort --by k t known"}) {
    expect_refusal(command, guessed, "only guessed to be Windows-1252");
  }
  EXPECT_EQ(result_of("GHJ join --on k t known --left-encoding CP1252", guessed),
            "k,v,v_right\na,\xE8,\xE9\n");
  EXPECT_EQ(result_of("GHJ join --on k t known --how semi", guessed), guessed);
  dir_.write("ascii", "\xEF\xBB\xBFk,w\na,b\n");
  EXPECT_EQ(result_of("GHJ join --on k t ascii", guessed), "k,v,w\na,\xE8,b\n");
}

}  // namespace
}  // namespace test
