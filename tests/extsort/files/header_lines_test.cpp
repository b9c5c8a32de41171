// --header-rows without --by.

#include <gtest/gtest.h>

#include "tests/extsort/files/SortScript.hpp"

namespace test {
namespace {

using namespace std::string_literals;
using SortHeaderLines = SortScript;

TEST_F(SortHeaderLines, StayOnTop) {
  EXPECT_EQ(sort("-k2,2n --header-rows 1", "NAME SIZE\nb 10\na 9\n"),
            prints("NAME SIZE\na 9\nb 10\n"));
  EXPECT_EQ(sort("-ru --header-rows 2", "a\n\nb\na\nb"), prints("a\n\nb\na\n"));
  EXPECT_EQ(sort("-z --header-rows 1", "z\n\0b\0a"s), prints("z\n\0a\0b\0"s));
  EXPECT_EQ(sort("--limit 1 --header-rows 1", "z\r\nb\r\na\r\n"), prints("z\r\na\r\n"));
  EXPECT_EQ(sort("--header-rows 0", "z\na\n"), prints("a\nz\n"));
  EXPECT_EQ(sort("--header-rows 3", "z\na"), prints("z\na\n"));
  EXPECT_EQ(sort("--header-rows 1", ""), prints(""));
  const std::string long_line = std::string(9000, 'z') + '\n';
  EXPECT_EQ(sort("--header-rows 1", long_line + "b\na\n"), prints(long_line + "a\nb\n"));
  EXPECT_TRUE(fails(sort("--header-rows 1 --skip 1", ""), 2, "--skip is for tables"));
}

TEST_F(SortHeaderLines, ComeFromOneInput) {
  dir_.write("empty", "");
  dir_.write("a", "y\n1\n3\n");
  dir_.write("b", "z\n2\n");
  for (const std::string mode : {"", "-n", "-m", "-m --batch-size 2"}) {
    EXPECT_EQ(script("S --header-rows 1 empty a - <b " + mode), prints("y\n1\n2\n3\n")) << mode;
  }
  EXPECT_EQ(script("S --header-rows 1 a b -o b; cat b"), prints("z\n1\n2\n3\n"));
}

TEST_F(SortHeaderLines, CountInLineNumbers) {
  EXPECT_EQ(sort("-c --header-rows 2", "z\ny\na\nb\n"), prints(""));
  EXPECT_EQ(sort("-c --header-rows 2", "z\ny\nb\na\n"),
            (Outcome{1, "", "sort: t:4: disorder: a\n"}));
}

TEST_F(SortHeaderLines, AreDecodedLikeTheRest) {
  dir_.write("t", "\xFF\xFEz\0\r\0\n\0b\0\r\0\n\0a\0"s);
  EXPECT_EQ(script("S --header-rows 1 --encoding UTF-16 t"), prints("z\na\nb\n"));
  EXPECT_EQ(script("S --header-rows 1 t -o t"), prints(""));
  EXPECT_EQ(dir_.read("t"), "\xFF\xFEz\0\r\0\n\0a\0\r\0\n\0b\0\r\0\n\0"s);
}

TEST_F(SortHeaderLines, AreTakenOnceWhenIntegersSpillAndFallBack) {
  EXPECT_EQ(script("{ echo 7; numbers 40000; echo 0.5; } | S -nr -S64K --header-rows 1 |"
                   "cmp - <(echo 7; numbers 40000 | S -nr; echo 0.5)"),
            prints(""));
}

}  // namespace
}  // namespace test
