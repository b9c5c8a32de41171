// Sorting tables in the forms in which people save them.

#include "tests/extsort/files/SortScript.hpp"

namespace test {
namespace {

using SortSaved = SortScript;

TEST_F(SortSaved, LeavesOutWhatIsAboveTheHeader) {
  EXPECT_EQ(sort("--by 1", "# a\n# b\nname,n\ncy,2\nbo,1\n").out, "name,n\nbo,1\ncy,2\n");
  std::string metadata;
  for (int line = 0; line < 30; ++line) metadata += "##meta=" + std::to_string(line) + '\n';
  EXPECT_EQ(sort("--by #CHROM:natural", metadata + "#CHROM\tPOS\nc10\t5\nc2\t9\n").out,
            "#CHROM\tPOS\nc2\t9\nc10\t5\n");
}

TEST_F(SortSaved, ReadsEachDialectAndLeavesItsRowsAsTheyAre) {
  EXPECT_EQ(sort("--by name", "id, name\n2, \"Oak, A\"\n1, \"Yew, B\"\n3, Elm\n").out,
            "id, name\n3, Elm\n2, \"Oak, A\"\n1, \"Yew, B\"\n");
  EXPECT_EQ(sort("--by id", "id,v\n2,b,\n1,a,\n").out, "id,v\n1,a,\n2,b,\n");
  EXPECT_EQ(sort("--by p:num", "fc\tp\ng1\t2\t0.5\ng2\t1\t0.1\n").out,
            "fc\tp\ng2\t1\t0.1\ng1\t2\t0.5\n");
  EXPECT_EQ(sort("--by k", "k,v\nb,1\n,\na,2\n,\n").out, "k,v\na,2\nb,1\n");
  EXPECT_EQ(sort("--by k --match-empty", "k,v\nb,1\n,\n"), prints("k,v\n,\nb,1\n"));
  EXPECT_EQ(sort("-t whitespace --by n:num --ragged", "name   n\nelm\nash   10\nfir    9\n"),
            prints("name   n\nfir    9\nash   10\nelm\n"));
  EXPECT_EQ(sort("--by t --escape \\", "t,n\n\"b\\\",\",1\na,2\n"),
            prints("t,n\na,2\n\"b\\\",\",1\n"));
}

TEST_F(SortSaved, StopsWhereATableReadsTwoWays) {
  EXPECT_TRUE(
      fails(sort("--no-header --by 2", "\"1\",\"b|z\"\n\"2\",\"c|a\"\n\"3\",\"d|k\",\"x\"\n"), 2,
            "line 3"));
  const std::string stray = "id\tt\n3\t\"open\n1\tplain\n2\t12\"\n";
  EXPECT_TRUE(fails(sort("--by id", stray), 2, "--quote"));
  EXPECT_EQ(sort("--by id --quote none", stray), prints("id\tt\n1\tplain\n2\t12\"\n3\t\"open\n"));
  EXPECT_TRUE(fails(sort("--by k", "k\n\xC2\xEE\xEB\xE3\xE0\n"), 2, "--encoding"));
}

TEST_F(SortSaved, PutsUnitsAndTotalsBackInPlace) {
  const std::string by = "--by mass:num:desc --header-rows 2 --footer-rows 1";
  EXPECT_EQ(sort(by, "item,mass\n,kg\npear,5\nfig,7\nTotal,12\n"),
            prints("item,mass\n,kg\nfig,7\npear,5\nTotal,12\n"));
  EXPECT_EQ(script("S " + by + " t >u; S -c " + by + " u && S -m " + by + " u u"),
            prints("item,mass\n,kg\nfig,7\nfig,7\npear,5\npear,5\nTotal,12\nTotal,12\n"));
  EXPECT_EQ(script("(echo n; numbers 30000; echo End) | S -m --by n:num --footer-rows 1 --limit 1"),
            prints("n\n1\nEnd\n"));
}

TEST_F(SortSaved, ShowsWhatItFoundAmongItsStatistics) {
  const Outcome outcome = sort("--by k --stats", "Title\r\nk;v\r\ncaf\xE9;1\r\n");
  EXPECT_EQ(outcome.stat("lines_above"), 1U);
  for (const char* line : {"separator: semicolon\n", "1252 (guessed)\n", "line_ends: CRLF\n"}) {
    EXPECT_TRUE(contains(outcome.err, line)) << outcome;
  }
}

}  // namespace
}  // namespace test
