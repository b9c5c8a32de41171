// Tables that are not plain RFC 4180, or have more in them than a header and rows.

#include <gtest/gtest.h>

#include "tests/common/table/ReadTable.hpp"

namespace test {
namespace {

using Spacing = common::Dialect::Spacing;

/// `read_table` without its notes and line numbers, in one string.
std::string cells_of(const std::string& text, const Words& keys = {},
                     const TableOptions& options = {}) {
  std::string cells;
  bool has_header = false;
  for (const std::string& line : read_table(text, keys, options)) {
    if (line.starts_with("text")) continue;
    cells += std::exchange(has_header, true) ? ' ' + line.substr(line.find(':') + 1) : line;
  }
  return cells;
}

testing::AssertionResult says(const std::string& text, std::string_view part,
                              const Words& keys = {}, const TableOptions& options = {}) {
  const Words lines = read_table(text, keys, options);
  for (const std::string& line : lines) {
    if (line.starts_with("text") && contains(line, part)) return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << testing::PrintToString(lines);
}

std::string repeated(const std::string& line, std::size_t count) {
  std::string text;
  while (count-- > 0) text += line;
  return text;
}

TEST(Dialect, ColumnsByNumberAreFoundBelowTitlesAndCommentsAsByName) {
  for (const std::string& above :
       {std::string("# a\n# b\n"), std::string("# a, b\n\n#; \"c\n"), std::string("Stock\n"),
        std::string("Stock list\nMarch\nAll shops\nDraft\n"), std::string("Stock, 2024\n"),
        std::string("Stock,\n,\n"), std::string("a,b,c,d\n"), std::string("Shop,12,Rome\n\n"),
        std::string("# c\nStock\n"), repeated("#k|v|w\n", 50)}) {
    const std::string text = above + "name,n\ncy,2\nbo,1\n";
    EXPECT_EQ(cells_of(text, {"1"}), "name/n/0 cy/2/ bo/1/") << above.substr(0, 40);
    EXPECT_EQ(cells_of(text, {"name"}), "name/n/0 cy/2/ bo/1/") << above.substr(0, 40);
    EXPECT_TRUE(says(text, "the header is on line", {"1"})) << above.substr(0, 40);
  }
  EXPECT_EQ(
      read_table(repeated("## a;b" + std::string(200, '.') + "\r\n", 3000) + "k,v\n1,2", {"1"})
          .back(),
      "3002:1/2/");
  EXPECT_EQ(cells_of("Who,,What,\na,b,c,d\nx,y,1,2\n", {"1"}), "Who//What//0 a/b/c/d/ x/y/1/2/");
  EXPECT_EQ(cells_of("# a\n# b\ncy,2\n", {"2"}, {.no_header = true}), "1 cy/2/");
  EXPECT_TRUE(says(repeated("Title\n", 60) + repeated("a,1\n", 30), "one column; if comma", {"1"}));
}

TEST(Dialect, DataIsNotTakenForTitles) {
  const std::string table = "name,n\ncy,2\nbo,1\n";
  EXPECT_TRUE(says("Shop,12\n" + table, "could be a row", {"name"}));
  EXPECT_TRUE(says("Shop,12\n\n" + table, "could be a row", {"1"}));
  EXPECT_EQ(cells_of("Shop,12\n\n" + table, {"name"}), "name/n/0 cy/2/ bo/1/");
  EXPECT_TRUE(says("name\nSmith, J\nDoe, A\n", "line 2: the row has 2 fields", {"1"}));
  EXPECT_TRUE(says("x\n1,5\n2,5\n", "line 2: the row has 2 fields", {"1"}));
  EXPECT_TRUE(says("a,b,c\n1,2\n3,4\n", "line 2: the row has 2 fields", {"1"}));
  EXPECT_EQ(cells_of("a,b,c\nx,y\nz,4\nw,5\n", {"1"}, {.ragged = true}),
            "a/b/c/0 x/y// z/4// w/5//");
  EXPECT_EQ(cells_of("k,n\n\nal,none\n\nbo,2\n", {"1"}), "k/n/0 al/none/ bo/2/");
  EXPECT_EQ(read_table(repeated("word\n", 30) + "a,b\nc,d\n", {"1"}).back(), "32:c,d/");
  EXPECT_EQ(cells_of("id,\nal,x\nbo,y\n", {"1"}), "id//0 al/x/ bo/y/");
  EXPECT_EQ(cells_of("name,n\nal,none\nbo,2\ncy,3\n", {"1"}), "name/n/0 al/none/ bo/2/ cy/3/");
}

TEST(Dialect, ACommentThatFitsIsTheHeader) {
  const std::string vcf = repeated("##meta=a,b\n", 30) + "#CHROM\tPOS\nc1\t5\n";
  for (const std::string key : {"#CHROM", "chrom", "1"}) {
    EXPECT_EQ(cells_of(vcf, {key}), "#CHROM/POS/0 c1/5/") << key;
  }
  EXPECT_EQ(cells_of(vcf, {"POS"}, {.comment = "#"}), "#CHROM/POS/1 c1/5/");
  EXPECT_EQ(cells_of(vcf, {"2"}, {.no_header = true}), "1 c1/5/");
  EXPECT_TRUE(says(vcf, "its columns are 1 '#CHROM', 2 'POS'", {"ID"}));
  EXPECT_EQ(cells_of("# x,y\n1,2\n", {"1"}), "# x/y/0 1/2/");
  EXPECT_EQ(cells_of("#a,b\n# units\n1,2\n", {"b"}), "#a/b/1 1/2/");
  EXPECT_EQ(cells_of("#a,b\na,b\n1,2\n", {"b"}), "a/b/1 1/2/");
}

TEST(Dialect, RowsMayStartWithAHash) {
  EXPECT_EQ(cells_of("#,v\n#1,a\n2,b\n#3,c\n", {"v"}), "#/v/1 #1/a/ 2/b/ #3/c/");
  EXPECT_EQ(cells_of("#f00,red\n#0f0,lime\n", {"2"}, {.no_header = true}),
            "1 #f00/red/ #0f0/lime/");
  EXPECT_EQ(cells_of("# a\nb\n", {"1"}, {.no_header = true, .comment = ""}), "0 # a/ b/");
  const std::string orders = "#id,v\n" + repeated("#1042," + std::string(2000, 'x') + '\n', 300);
  EXPECT_EQ(write_back(orders + "7,y\n", {"v"}), orders + "7,y\n");
  EXPECT_EQ(common::TableReader(source_of(orders), {}, {"1"}).header_text(), "#id,v");
}

TEST(Dialect, CommentsAreSkippedAnywhereOutsideQuotes) {
  EXPECT_EQ(read_table("a,b\n//,\"\n1,\"x\n//y\"\n//\n/,2\n//", {}, {.comment = "//"}),
            (Words{"a/b/", "3:1/x\n//y/", "6://2/"}));
}

TEST(Dialect, ASeparatorInsideQuotesIsNone) {
  const std::string text = "\"1\",\"b|z\"\n\"2\",\"c|a\"\n\"3\",\"d|k\",\"x\"\n";
  EXPECT_TRUE(says(text, "line 3: the row has 3 fields, not 2 (separator: comma)", {"2"},
                   {.no_header = true}));
  EXPECT_EQ(cells_of("1;\"a,b,c\"\n2;\"d,e,f\"\n3\n", {}, {.no_header = true, .ragged = true}),
            " 1/a,b,c/ 2/d,e,f/ 3//");
}

TEST(Dialect, AStrayQuoteBetweenTabsSwallowsNoRows) {
  const std::string text = "id\tt\n3\t\"open\n1\tplain\n2\t12\"\n";
  EXPECT_TRUE(says(text, "line 2: a quote opens here and closes on line 4"));
  EXPECT_TRUE(says(text, "--quote none", {}, {.comment = "#"}));
  EXPECT_EQ(cells_of(text, {}, {.quote = std::nullopt}), "id/t/ 3/\"open/ 1/plain/ 2/12\"/");
  EXPECT_EQ(cells_of(text, {}, {.quote_is_given = true}), "id/t/ 3/open\n1\tplain\n2\t12/");
  EXPECT_EQ(cells_of("a\tb\tc\n1\t\"x\ny\"\tz\n", {}, {.ragged = true}), "a/b/c/ 1/x\ny/z/");
}

TEST(Dialect, EscapesAreReadOrNamed) {
  EXPECT_EQ(cells_of(R"(a,b,c,d)"
                     "\n"
                     R"("5\" \\","x""",y\,\N,"C:\dir")",
                     {}, {.escape = '\\'}),
            R"(a/b/c/d/ 5" \/x"/y,\N/C:\dir/)");
  for (const std::string row :
       {R"(1,"a 5\" nail")", R"(1,"\"a\", b")", R"(1,"5\"")", R"(1,a\,b)"}) {
    EXPECT_TRUE(says("id,t\n0,x\n" + row + '\n', "--escape '\\'")) << row;
  }
  EXPECT_EQ(read_table("id,t\n1,\"C:\\\"\n"), (Words{"id/t/", "2:1/C:\\/"}));
}

TEST(Dialect, ASpaceAfterEverySeparatorBelongsToIt) {
  EXPECT_EQ(cells_of("id, name\n2, \"Oak, A\"\n 3,   Elm \n4,\" \"\n"),
            "id/name/ 2/Oak, A/  3/Elm / 4/ /");
  EXPECT_EQ(cells_of("a; \"b;c\"\n1; 2\n"), "a/b;c/ 1/2/");
  EXPECT_EQ(cells_of("a, b,c\n1, 2,3\n"), "a/ b/c/ 1/ 2/3/");
  EXPECT_EQ(cells_of("a | b\n1 | 2\n"), "a / b/ 1 / 2/");
  EXPECT_EQ(cells_of("1, a\n2, b\n", {}, {.no_header = true}), " 1/a/ 2/b/");
  EXPECT_EQ(cells_of("1, a\n2,b\n", {}, {.no_header = true}), " 1/ a/ 2/b/");
}

TEST(Dialect, ColumnsMayBeLinedUp) {
  const std::string text = " name   n\nash \t 10  \n \t\n\"red fir\" \"\"\n";
  EXPECT_EQ(cells_of(text, {"n"}, {.separator = ' ', .spacing = Spacing::kAligned}),
            "name/n/1 ash/10/ red fir//");
  EXPECT_TRUE(says("name   n\nash   10\n", "-t whitespace", {"n"}));
  EXPECT_TRUE(says("name   n\nash   10\n", "if whitespace is its separator", {"1"}));
}

TEST(Dialect, RowsMayBeWiderThanTheHeader) {
  const std::string note =
      "text: line 2: the row differs from others by an empty field at its end, so an "
      "unquoted separator may have shifted its cells (2 such rows); --bad-rows FILE "
      "sets it aside, and --ragged confirms it";
  EXPECT_EQ(read_table("id,v\n2,b,\n1,a,,\n3,\n", {"1"}),
            (Words{"id/v/0", "2:2/b/", "3:1/a/", "4:3//", note}));
  for (const std::string key : {"p", "3"}) {
    EXPECT_EQ(cells_of("fc\tp\ng1\t2\t0.5\ng2\t1\t\n", {key}), "/fc/p/2 g1/2/0.5/ g2/1//");
  }
  EXPECT_TRUE(says("x\ng1\t2\n", "one name short", {"x"}));
  EXPECT_TRUE(says("a,b\nx,1,2\ny,3\n", "line 2: the row has 3 fields"));
}

TEST(Dialect, RowsOfOnlySeparatorsAreSkippedWithOneNote) {
  EXPECT_EQ(
      read_table(",\nk,v\n,\n\"\",\n,,,\n", {"k"}),
      (Words{"text: the header is on line 2; skipping the lines above it (--skip 1 confirms it)",
             "k/v/0", "4://",
             "text: line 3: skipping a row of only separators (2 such rows); --match-empty "
             "keeps it"}));
  EXPECT_EQ(cells_of("k, v\n, \na, 1\n"), "k/v/ a/1/");
  EXPECT_EQ(cells_of(",\na,1\n", {}, {.no_header = true, .keep_empty_rows = true}), " // a/1/");
}

TEST(Dialect, HeaderAndFooterRowsAreNoData) {
  const TableOptions options{.header_rows = 2, .footer_rows = 2};
  EXPECT_EQ(
      read_table("k,v\r\n\r\nkg\r\na,1\r\nTotal,1,\"x\r\n\"\r\n,\r\nEnd\r\n\r\n", {}, options),
      (Words{"k/v/", "4:a/1/"}));
  EXPECT_EQ(cells_of("k,v\n,kg\nTotal,0", {}, options), "k/v/");
  EXPECT_EQ(cells_of("k,v", {}, options), "k/v/");
  EXPECT_TRUE(says("k,v\n,kg\na,\"1\nb,2\nc,3\n", "line 3: a quote opens", {}, options));
}

TEST(Dialect, AnErrorNamesTheOptionForItsCause) {
  for (const auto& [row, advice] : {std::pair{"# note", "--comment '#'"},
                                    {"2,'a,b'", "--quote \"'\""},
                                    {"\"2,a\"", "--quote none"},
                                    {"2, \"a,b\"", "-t ', '"},
                                    {"2;a", "separator semicolon"},
                                    {"Total", "; --footer-rows"},
                                    {"2", "; --ragged"},
                                    {"2,a,b", "has to be in quotes"}}) {
    EXPECT_TRUE(says("k,v\n1,x\n" + std::string(row) + '\n', advice)) << row;
  }
  for (const std::string object : {R"({"a":1,"b":2})", R"({"a":"x,"})"})
    EXPECT_TRUE(says("{\"a\":1}\n" + object + '\n', "JSON Lines", {"1"}, {.separator = ','}))
        << object;
  EXPECT_TRUE(says("k,v,w\nkg,m\n1,2,3\n", "--header-rows 2"));
  EXPECT_TRUE(says("Title\n1,a\n2,b\n", "--skip 1", {}, {.no_header = true}));
}

}  // namespace
}  // namespace test
