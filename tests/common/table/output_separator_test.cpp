// --output-separator, and the note on an output whose name promises another format.

#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"

namespace test {
namespace {

class OutputSeparator : public testing::Test {
 protected:
  /// Runs `script` beside the file `t`. In it, `S` is our sort and `J` our join.
  Outcome on(std::string_view table, const std::string& script) const {
    dir_.write("t", table);
    return shell(R"(S() { externalMergeSort.exe sort "$@"; }; J() { GHJ join "$@"; }; )" + script,
                 dir_);
  }

  TempDir dir_;
};

TEST_F(OutputSeparator, QuotesValuesJustAsTheNewSeparatorNeeds) {
  const std::string table =
      "k,\"v,w\"\n4,\"x\r\ny\"\n\"007\",a;b\n2,\"5\"\" disk\"\n3,a\tb\n5,\n6,\"\"\"q\"\"\"\n";
  for (const std::string command :
       {"S --by k:num t", "J t t --on k --how semi --keep-order | S --by k:num"}) {
    EXPECT_EQ(
        on(table, command + " --output-separator tab"),
        prints(
            "k\tv,w\n2\t5\" disk\n3\t\"a\tb\"\n4\t\"x\r\ny\"\n5\t\n6\t\"\"\"q\"\"\"\n007\ta;b\n"));
  }
  EXPECT_EQ(on("k,v\n1,a;b\n", "J t t --on k --output-separator ';'"),
            prints("k;v;v_right\n1;\"a;b\";\"a;b\"\n"));
  EXPECT_EQ(on("k\n\"\"\na;b\n", "S --by k -t , t --output-separator ';'"),
            prints("k\n\"\"\n\"a;b\"\n"));
}

TEST_F(OutputSeparator, ReadsEveryDialect) {
  const std::string sort = "S --by k t --output-separator , ";
  EXPECT_EQ(on("k  v\n b   1,5 \na\t2\n", sort + "-t whitespace"), prints("k,v\na,2\nb,\"1,5\"\n"));
  EXPECT_EQ(on("k; v\na; \"x;y\"\n", sort + "-t '; '"), prints("k,v\na,x;y\n"));
  EXPECT_EQ(on("k|v\na|x\\|y\nb|\\N\n", sort + "--escape '\\'"), prints("k,v\na,x|y\nb,\\N\n"));
  EXPECT_EQ(on("k\tv\na\t\"x\n", sort + "--quote none"), prints("k,v\na,\"\"\"x\"\n"));
  EXPECT_EQ(on("k;v;w\na;1\n", sort + "--ragged -t ';'"), prints("k,v,w\na,1,\n"));
}

TEST_F(OutputSeparator, ChangesExtraHeaderRowsAndFooterRowsToo) {
  EXPECT_EQ(on("k,v\n,\"kg,net\"\nb,1\na,2\nSum,3",
               "S --by k t --header-rows 2 --footer-rows 1 --output-separator tab"),
            prints("k\tv\n\tkg,net\na\t2\nb\t1\nSum\t3\n"));
}

TEST_F(OutputSeparator, IsObeyedInPlaceWhereAllElseStays) {
  const std::string table =
      "sep=,\r\n# it's \"x, y\r\nk,v\r\n,kg\r\n\"#b\",#1\r\n# c, \"d\r\n,\r\na,\"1\n;\"\r\nSum,3";
  const std::string options =
      " --comment '#' --header-rows 2 --footer-rows 1 --output-separator ';' -o t 2>/dev/null; cat "
      "t";
  EXPECT_EQ(on(table, "S --by k t" + options).out,
            "sep=;\r\n# it's \"x, y\r\nk;v\r\n;kg\r\n\"#b\";#1\r\na;\"1\n;\"\r\n# c, "
            "\"d\r\n;\r\nSum;3\r\n");
  EXPECT_EQ(on("k,v\r\n1,a\r\n", "J t t --on k --output-separator tab -o t; cat t"),
            prints("k\tv\tv_right\r\n1\ta\ta\r\n"));
}

TEST_F(OutputSeparator, RefusesWhatCouldNotBeReadBack) {
  const std::string table = "k\tv\na\t1,5\n";
  const std::string sort = "S --by k t -o t --output-separator ";
  EXPECT_TRUE(fails(on(table, sort + ", --quote none"), 2, "needs quotes"));
  EXPECT_EQ(dir_.read("t"), table);
  EXPECT_TRUE(fails(on(table, sort + "/ --quote /"), 2, "is the quote"));
  for (const char* separator : {"'\"'", "''", "ab", "whitespace"}) {
    EXPECT_TRUE(fails(on(table, sort + separator), 2, "--output-separator")) << separator;
  }
}

TEST_F(OutputSeparator, IsRefusedAtOnceWhereNoTableIsWritten) {
  EXPECT_TRUE(fails(on("", "mkfifo silent; S --output-separator , <>silent"), 2, "need --by"));
  EXPECT_TRUE(fails(on("k\n", "S -c --by k t --output-separator ,"), 2, "-c and -C"));
}

TEST_F(OutputSeparator, LeavesCommentsUnderTheHeaderAsTheyAre) {
  EXPECT_EQ(on("#k,v\n# a, b, c\n2,x\n1,y\n", "S --by v t -o t --output-separator ';'; cat t").out,
            "#k;v\n# a, b, c\n2;x\n1;y\n");
}

TEST_F(OutputSeparator, MakesNoCommentOfARowThatStartsWithIt) {
  EXPECT_EQ(on("k,v\n,1\n", "S --by k t --comment ';' --output-separator ';' -o t; cat t").out,
            "k;v\n\"\";1\n");
}

TEST_F(OutputSeparator, RowsMayBeCutAnywhereOnTheirWayOut) {
  std::string table = "k,v\n";
  std::string expected = "k;v\n";
  for (std::size_t key = 0; key < 3000; ++key) {
    const std::string value = '"' + std::string(key == 9 ? 200'000 : key % 300, 'x') + "\n\"\"\"\n";
    table += std::to_string(key) + ',' + value;
    expected += std::to_string(key) + ';' + value;
  }
  for (const std::string command : {"S --by k:num t", "J t t --on k --how semi --keep-order"}) {
    EXPECT_TRUE(on(table, command + " -S 64K --output-separator ';'") == prints(expected));
  }
}

TEST_F(OutputSeparator, IsNamedByANoteIfTheOutputsNamePromisesAnotherFormat) {
  const std::string commas = "k,v\na,1\n";
  const std::string tabs = "k\tv\na\t1\n";
  EXPECT_EQ(on(commas, "J t t --on k -o o.tsv; cat o.tsv"),
            (Outcome{0, "k,v,v_right\na,1,1\n",
                     "Note: o.tsv is named as TSV, but gets a table whose separator is comma; "
                     "--output-separator tab writes TSV\n"}));
  EXPECT_PRED2(contains, on(tabs, "S --by k t -o o.CSV").err, "--output-separator , writes CSV");
  for (const std::string name : {"o.json", "o.jsonl", HAVE_ZLIB ? "o.json.gz" : "o.JSON"}) {
    EXPECT_PRED2(contains, on(commas, "S --by k t -o " + name).err, "is named as JSON, but gets");
  }
  for (const char* quiet :
       {"S --by k t -o o.csv", "S --by k t -o o.txt", "S t -o o.tsv",
        "tr , ';' <t | S --by k -o o.csv", "cut -d, -f1 t | S --by k -o o.tsv",
        "cp t i.tsv; S --by k i.tsv -o i.tsv", "J t t --on k -o o.tsv --output-separator ,",
        "J t t --on k -o o.json --output-separator ,"}) {
    EXPECT_EQ(on(commas, quiet), prints("")) << quiet;
  }
  EXPECT_EQ(on(tabs, "J t t --on k -o o.tsv"), prints(""));
}

}  // namespace
}  // namespace test
