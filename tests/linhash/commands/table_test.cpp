// `index insert --from`. The rules of reading are tested with the reader.

#include <gtest/gtest.h>

#include "linhash/commands/IndexCommand.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

class IndexFromTable : public testing::Test {
 protected:
  IndexFromTable() { index("create i"); }

  Outcome index(const std::string& arguments, std::string_view input = "") {
    return files_.run(linhash::index::kIndexCommand, words_of(arguments), input);
  }

  MemoryFileSystem files_;
};

TEST_F(IndexFromTable, TakesEveryOptionOfATable) {
  const Outcome inserted = index(
      "insert i --from - --key 2 -t whitespace --quote ' --escape \\ --comment % --header-rows 2 "
      "--footer-rows 1 --stats",
      "% top\r\nn  name\r\nkg -\r\n1  'd\\'Or'\r\n% x y\r\n2  caf\xE9\r\nTotal 3\r\n");
  for (const char* line : {"separator: whitespace\n", "lines_above: 1\n", "line_ends: CRLF\n",
                           "encoding: WINDOWS-1252 (guessed)\n"}) {
    EXPECT_TRUE(contains(inserted.err, line)) << inserted;
  }
  EXPECT_EQ(sorted_lines(index("scan i").out), (Words{"café\t2  café", "d'Or\t1  'd\\\\'Or'"}));
}

TEST_F(IndexFromTable, KeepsRowsOfOnlySeparatorsOnRequest) {
  EXPECT_TRUE(contains(index("insert i --from - --key k", "k,v\n,\n").err, "--match-empty"));
  EXPECT_EQ(index("scan i"), prints(""));
  EXPECT_EQ(index("insert i --from - --key k --match-empty", "k,v\n,\n"), prints(""));
  EXPECT_EQ(index("scan i"), prints("\t,\n"));
}

TEST_F(IndexFromTable, StoresNothingFromABadTable) {
  EXPECT_TRUE(
      fails(index("insert i --from - --key k", "k\tv\na\t\"x\nb\ty\"\n"), 2, "--quote none"));
  EXPECT_TRUE(fails(index("insert i --footer-rows 1", "a\tb\n"), 2, "--footer-rows, need --from"));
  EXPECT_EQ(index("scan i"), prints(""));
}

TEST_F(IndexFromTable, StoresNothingFromADoubtfulTableUnderStrict) {
  const std::string table = "k,v\na,1\nk,v\n";
  EXPECT_TRUE(fails(index("insert i --from - --key k --strict", table), 2, "line 3: skipping"));
  EXPECT_EQ(index("scan i"), prints(""));
  EXPECT_PRED2(contains, index("insert i --from - --key k", table).err, "repeat of the header");
  EXPECT_EQ(index("scan i"), prints("a\ta,1\n"));
}

TEST(IndexFromUntidyTable, SetsAsideRowsThatDoNotFit) {
  const TempDir dir;
  const std::string bad = std::string(5000, 'k') + ",2\nb\n";
  dir.write("t", "k,v\na,1\n" + bad + "c,3\n");
  const std::string insert = "linhash.exe index insert i --from t --key k";
  EXPECT_TRUE(fails(shell("linhash.exe index create i; " + insert, dir), 2, "--bad-rows"));
  EXPECT_TRUE(fails(shell(insert + " --bad-rows i", dir), 2, "a file of its own"));
  EXPECT_TRUE(fails(shell(insert + " --bad-rows ./i.journal", dir), 2, "a file of its own"));
  EXPECT_EQ(shell(insert + " --bad-rows bad && linhash.exe index scan i | sort", dir),
            (Outcome{.out = "a\ta,1\nc\tc,3\n",
                     .err = "Note: t: line 3: the row does not fit (2 such rows); see bad\n"}));
  EXPECT_EQ(dir.read("bad"), bad);
}

}  // namespace
}  // namespace test
