// Doubts about the first lines of a table, and the options that settle them.

#include <gtest/gtest.h>

#include "common/system/Buffer.hpp"
#include "common/table/detect/Detection.hpp"
#include "tests/support/Process.hpp"

namespace test {
namespace {

/// The notes and the error of detection, a line each.
std::string said_of(std::string_view text, const Words& columns,
                    const common::TableOptions& options = {}) {
  common::Buffer padded;
  padded.append(text);
  std::vector<Words> keys;
  for (const std::string& column : columns) keys.push_back({column});
  try {
    const auto found = std::get<common::Detection>(
        common::detect_format({.name = "t", .text = padded.view()}, options, keys));
    std::string said;
    for (const std::string& note : found.notes) said += note + '\n';
    return found.error ? said + "Error: " + found.error->what() : said;
  } catch (const common::UsageError& error) {
    return std::string("Error: ") + error.what();
  }
}

TEST(HeaderDoubts, AHeaderThatLooksLikeARow) {
  for (const char* text :
       {"1001,5\n1002,6\n", "pear,7\nfig,3\n", "1001,\n1002,6\n", "2001,pear\n3002,fig\n",
        "Peru,2021,2022\nChile,2020,2024\n", "a,2024-01-31T10:00:00Z\nb,2024-02-01T09:00:00Z\n",
        "a;31 Jan 2024\nb;1 Feb 2024\n", "a\t€5\nb\t€7\n", "a,-1.5e3\nb,NA\nc,2\n", "17\n18\n",
        "al,2000\nbo,1500\n", "1001,5\n", "7,5\n8,6\n9,1\nTotal,12\n"}) {
    EXPECT_EQ(said_of(text, {"1"}),
              "t: line 1: the header has numbers or dates where the rows have them; if it is a "
              "row, give --no-header (--header-rows 1 confirms it)\n")
        << text;
    EXPECT_EQ(said_of(text, {"1"}, {.no_header = true}), "") << text;
    EXPECT_EQ(said_of(text, {"1"}, {.header_rows_is_given = true}), "") << text;
  }
  EXPECT_PRED2(contains, said_of("# a\n7,5\n8,6\n", {"2"}), "line 2: the header has numbers");
}

TEST(HeaderDoubts, ACleanHeaderGetsNoNote) {
  for (const char* text :
       {"name,city\nAl,Rome\n", "id,n\n1,2\n", "id,5\n1,2\n",
        "country,2023,2024\nPeru,5,1987\nChile,7,8\n",
        "country,2023,2024\nPeru,,1987\nChile,7,\nCuba,8,\n", "place,1/22/20,1/23/20\nPeru,0,4\n",
        "shop,Jan 2024\nA,5\n", "age,0-17,18-64\nPeru,5,6\n", "site,PM10,T1,Q2\nA,1,2,3\n",
        ",0,1\n0,5,6\n1,7,8\n", "name,n\n", "country,2023\n"}) {
    EXPECT_EQ(said_of(text, {"2"}), "") << text;
  }
  EXPECT_EQ(said_of("item,7\nfig,3\n", {"item", "2"}), "");
}

TEST(HeaderDoubts, AColumnNumberThatIsTheNameOfAnother) {
  const std::string text = "id,x,1\n7,a,b\n";
  EXPECT_EQ(said_of(text, {"1"}),
            "t: line 1: taking column 3, which the header names '1', and not column 1; if it is a "
            "row, give --no-header (--header-rows 1 confirms it)\n");
  EXPECT_EQ(said_of(text, {"1"}, {.no_header = true}), "");
  EXPECT_EQ(said_of(text, {"1"}, {.header_rows_is_given = true}), "");
  EXPECT_EQ(said_of("id,2\n7,a\n", {"2"}), "");
  EXPECT_EQ(said_of("id,2024\n7,a\n", {"2024"}), "");
}

TEST(HeaderDoubts, ANameInSingleQuotesIsAnErrorThatNamesTheOption) {
  EXPECT_PRED2(contains, said_of("'k','n'\n'b',1\n", {"k"}), "give --quote");
}

TEST(HeaderDoubts, JsonLinesIsCalledByItsName) {
  const std::string text = "{\"ts\":2,\"m\":1}\r\n\r\n{ \"ts\": 1, \"m\": 2 }\r\n";
  EXPECT_EQ(said_of(text, {"1"}),
            "t: line 1: this is JSON Lines, not a table; convert it to CSV first (-t confirms that "
            "it is a table)\n");
  EXPECT_EQ(said_of(text, {"1"}, {.separator = ','}), "");
  for (const bool no_header : {false, true}) {
    for (const char* column : {"ts", "9"}) {
      const std::string said = said_of(text, {column}, {.no_header = no_header});
      EXPECT_TRUE(said.starts_with("Error: t has no column") && contains(said, "JSON Lines"))
          << said;
    }
  }
  EXPECT_EQ(said_of("{3F2504E0-4F89}\n{6B29FC40-CA47}\n", {"1"}, {.no_header = true}), "");
  EXPECT_EQ(said_of("payload\n{\"a\":1}\n", {"1"}), "");
}

TEST(HeaderDoubts, AGuessDropsNoLineThatCouldBeARow) {
  struct Case {
    const char* text;
    const char* column;
    std::uint64_t skip;
  };
  for (const auto& [text, column, skip] :
       std::initializer_list<Case>{{"id,,\n17,,\n23,,\nA4,Al,Rome\n31,5,6\n12,7,8\n", "1", 3},
                                   {"id,,\n17,,\n,,\nA4,Al,Rome\n31,5,6\n", "1", 3},
                                   {"name,,\nAl,,\nBo,x,y\nCy,1,2\n", "1", 2},
                                   {"pear,5\n\nfig,absent\nlime,2\n", "1", 2},
                                   {"a,b,c\n1,2,3\nx,y\n4,5\n6,7\n", "1", 2},
                                   {"## v1\n#id,v\n#1,a\nx,y\n3,4\n", "1", 3},
                                   {"apple,1\nname,n\npear,5\n", "name", 1},
                                   {"Al,Rome\nname,city\nBo,Oslo\n", "name", 1},
                                   {"id,,\nA17,,\nNew York,,\nA4,Al,Rome\n31,5,6\n", "1", 3},
                                   {"apple,,3\nfig,2,\nname,a,b\npear,5,6\n", "name", 2},
                                   {"id,role\n3,Admin\n4,Staff\n", "Admin", 1},
                                   {"#f00,red\nhex,name\nfff,white\n", "name", 1},
                                   {"apple\nfig\nname\npear\n", "name", 2},
                                   {"role\nAdmin\nStaff\n", "admin", 1}}) {
    const std::string said = said_of(text, {column});
    EXPECT_TRUE(said.starts_with("Error: ") && contains(said, "--skip " + std::to_string(skip)))
        << text << said;
  }
  const std::string short_row = "fig,3\nname,n,note\npear,5,x\n";
  EXPECT_PRED2(contains, said_of(short_row, {"name"}, {.ragged = true}), "could be a row");
  EXPECT_PRED2(contains, said_of(short_row, {"name"}), "the header is on line 2");
  EXPECT_EQ(said_of("id,,\n17,,\nA4,Al,Rome\n31,5,6\n", {"1"}, {.skip_lines = 0}), "");
}

TEST(HeaderDoubts, TitlesAreSkippedWithANoteUntilSkipIsGiven) {
  const std::string table = "name,a,b\nx,1,2\ny,3,4\n";
  for (const std::string above :
       {"Sales\nMarch\n", "Sales report,,\nMarch,,\n", "Sales,,\n,,\n", "Sales, March, 2024\n\n",
        "Report\n2024\n", "Account:,123,\n,,\n", "Account,123\n\n", "# by,1,2\n#made by hand\n"}) {
    for (const char* column : {"1", "name"}) {
      EXPECT_EQ(said_of(above + table, {column}),
                "t: the header is on line 3; skipping the lines above it (--skip 2 confirms it)\n")
          << above;
    }
    EXPECT_EQ(said_of(above + table, {"name"}, {.skip_lines = 0}), "") << above;
  }
  for (const std::string above : {"Account,123,\n,,\n", "Who,What,\n\n", "Account,123\nYear,2024\n",
                                  "Sales report,,\n2024-03-01,,\n", ",2023,2024\n",
                                  "Report,,\nPrinted,1,2\nAuthor,3,4\n\n"}) {
    EXPECT_PRED2(contains, said_of(above + table, {"name"}), "skipping the lines") << above;
  }
  EXPECT_PRED2(contains, said_of("Sales report,,\n2024-03-01,,\n,,\n" + table, {"1"}),
               "skipping the lines");
}

TEST(HeaderDoubts, EachOtherGuessNamesTheOptionThatEndsItsNote) {
  struct Case {
    const char* text;
    const char* option;
    common::TableOptions given;
  };
  for (const auto& [text, option, given] : std::initializer_list<Case>{
           {"a,b;c\nd,e;f\n", "-t", {.separator = ';'}},
           {"# Name,Team\nBob,b\n", "--comment none", {.comment = ""}},
           {"#a,b\n# units\nx,y\n", "--comment", {.comment = "#"}},
           {"Sales,\nname,team\nAl,b\n", "--skip 0", {.skip_lines = 0}},
           {"x,y\na,1,2\n", "--header-rows 1", {.header_rows_is_given = true}}}) {
    EXPECT_PRED2(contains, said_of(text, {"1"}), option);
    EXPECT_EQ(said_of(text, {"1"}, given), "") << text;
  }
  EXPECT_PRED2(contains, said_of("# a\n1,2\n", {"1"}, {.no_header = true}), "--comment '#'");
  EXPECT_EQ(said_of("# a\n1,2\n", {"1"}, {.no_header = true, .comment = "#"}), "");
}

}  // namespace
}  // namespace test
