#include <gtest/gtest.h>

#include "common/keys/Random.hpp"
#include "tests/common/table/ReadTable.hpp"

namespace test {
namespace {

TEST(Table, FollowsRfc4180AndTakesOtherQuotesAsText) {
  const std::string note =
      "text: line 6: text follows a closing quote, so the field is read as it stands "
      "(1 such row); --quote '\"' confirms it; if \\\" stands for a quote, give "
      "--escape '\\', and if no field is quoted, --quote none";
  EXPECT_EQ(read_table("a,\"b\"\r\n\"1,\r\n\"\"\",5\" pipe\r\n\r\n  \r\"Al\" Y,\"\"\n,", {},
                       {.keep_empty_rows = true}),
            (Words{"a/b/", "2:1,\r\n\"/5\" pipe/", "6:\"Al\" Y//", "7://", note}));
}

TEST(Table, NamesTheLineOfABadRow) {
  const std::string advice = "; if its quotes are just text, give --quote none";
  EXPECT_EQ(read_table("a,b\n\"x\ny\",\"z\n3,4\n"),
            Words{"text: line 3: a quote opens here and never closes" + advice});
  EXPECT_EQ(read_table("a,b\n1,\"stray\n2,\"quoted\"\n"),
            Words{"text: line 2: a quote opens here and never closes: text follows the next one, "
                  "on line 3" +
                  advice});
  EXPECT_EQ(read_table("\"a,b\n1,2\n"),
            Words{"text: line 1: a quote opens here and never closes" + advice});
  EXPECT_EQ(
      read_table("a,b\n1,2\n3\n"),
      Words{"text: line 3: the row has 1 field, not 2 (separator: comma); --ragged pads short "
            "rows; --bad-rows FILE sets such rows aside"});
  EXPECT_EQ(read_table("a,b,c\n3\n", {}, {.ragged = true}), (Words{"a/b/c/", "2:3///"}));
  EXPECT_TRUE(contains(read_table("a,b\n1,2,3\n", {}, {.ragged = true})[0], "has 3 fields, not 2"));
  EXPECT_EQ(read_table("\n"), Words{"text is empty: it has no header row"});
  EXPECT_EQ(read_table("", {"3"}, {.no_header = true}), Words{"2"});
}

TEST(Table, DetectsTheSeparator) {
  const Words expected = {"a/b/", "2:1,5/x/"};
  for (const char* text : {"a;b\n1,5;x", "a\tb\n1,5\tx", "a|b\n1,5|x", "a,b\n\"1,5\",x"}) {
    EXPECT_EQ(read_table(text), expected) << text;
  }
  EXPECT_EQ(read_table("a b\n1,5 x", {}, {.separator = ' '}), expected);
  EXPECT_EQ(read_table("sep=;\r\na,b;c\r\n1,2;3"), (Words{"a,b/c/", "3:1,2/3/"}));
  EXPECT_EQ(read_table("1,5;2,5\n", {}, {.no_header = true}), (Words{"", "1:1,5/2,5/"}));
  EXPECT_EQ(read_table("1,5\n", {}, {.no_header = true}), (Words{"", "1:1/5/"}));
  EXPECT_EQ(read_table("a\nx;y\nz;w\n", {"a"}), (Words{"a/0", "2:x;y/", "3:z;w/"}));
  EXPECT_TRUE(contains(read_table("a,b;c\n", {}, {.no_header = true})[0], "comma or semicolon"));
}

TEST(Table, FindsTheHeaderBelowTitles) {
  const std::string text = "Sales, 2024\n\nid;Name \n1;x\n2;y\n";
  EXPECT_EQ(
      read_table(text, {"name", "1"}),
      (Words{"text: the header is on line 3; skipping the lines above it (--skip 2 confirms it)",
             "id/Name /10", "4:1/x/", "5:2/y/"}));
  EXPECT_EQ(read_table(text, {"2"}, {.skip_lines = 1}), (Words{"id/Name /1", "4:1/x/", "5:2/y/"}));
  EXPECT_EQ(read_table(text, {"nme"}),
            Words{"text has no column 'nme'; its columns are 1 'id', 2 'Name '"});
  EXPECT_TRUE(contains(read_table("Sales\nid;name\n1;x\n", {"1"})[0], "--skip"));
}

TEST(Table, SeesThroughATitleThatASpreadsheetHasPadded) {
  const std::string text = "Sales;;\n;;\nid;name;\n1;x;\n";
  EXPECT_EQ(read_table(text, {"nme"}),
            Words{"text has no column 'nme'; its columns are 1 'id', 2 'name', 3 ''"});
  EXPECT_EQ(
      read_table(text, {"2"}),
      (Words{"text: the header is on line 3; skipping the lines above it (--skip 2 confirms it)",
             "id/name//1", "4:1/x//"}));
  EXPECT_EQ(read_table(text, {"2"}, {.skip_lines = 0})[0], "Sales///1");
  EXPECT_EQ(read_table("Sales;\nid;name\na;x\n", {"2"})[0],
            "text: the header on line 1 looks like a title; if so, give the columns by name, or "
            "--skip 1 (--skip 0 confirms the header)");
  EXPECT_EQ(read_table(text, {"2"}, {.skip_lines = 2}), (Words{"id/name//1", "4:1/x//"}));
  EXPECT_EQ(read_table("id,\n1,\n", {"1"}), (Words{"id//0", "2:1//"}));
  EXPECT_EQ(read_table(",value\n1,x\n", {"1"}), (Words{"/value/0", "2:1/x/"}));
}

TEST(Table, DoesNotTakeAValueForTheHeader) {
  const std::string text = "id,role\n3,Admin\n4,Customer\n1,Staff\n";
  EXPECT_TRUE(contains(read_table(text, {"Customer"})[0], "line 3: only this row"));
  EXPECT_TRUE(contains(read_table(text, {"admin"})[0], "--skip 1"));
  EXPECT_EQ(read_table("Sales, 2024\nid,x\n", {"id"}).back(), "id/x/0");
  EXPECT_EQ(read_table("Report\nname,2023,2024\n", {"2024"}).back(), "name/2023/2024/2");
}

TEST(Table, MatchesNamesExactlyFirst) {
  EXPECT_EQ(read_table("id,ID,7\n", {"ID", "7", "1"}), Words{"id/ID/7/120"});
  EXPECT_TRUE(contains(read_table("id,ID\n", {"Id"})[0], "more than one column 'Id'"));
  EXPECT_TRUE(contains(read_table("1,2\n", {"3"}, {.no_header = true})[0], "are 1 to 2"));
  EXPECT_EQ(common::split_column_list("a,\"b,\"\"c\":num"), (Words{"a", "b,\"c:num"}));
  EXPECT_THROW(common::split_column_list("a,,b"), common::UsageError);
}

TEST(Table, ReadsBackRandomValuesAcrossChunks) {
  common::Random random(5);
  for (const std::string line_end : {"\n", "\r\n", "\r"}) {
    common::Buffer text;
    text.append("a,b" + line_end);
    Words expected = {"a/b/"};
    common::LineCounter lines;
    for (std::size_t counted = 0; text.size() < 60'000;) {
      lines.advance(text.view().substr(std::exchange(counted, text.size())));
      expected.push_back(std::to_string(lines.line()) + ':');
      for (const std::string& after : {std::string(","), line_end}) {
        std::string value(random.below(random.below(200) == 0 ? 6000 : 12), ' ');
        for (char& c : value) c = "abcdefgh,\"\n\r"[random.below(12)];
        common::append_field(text, value, {});
        text.append(after);
        expected.back() += value + '/';
      }
    }
    EXPECT_EQ(read_table(std::string(text.view()), {}, {.keep_empty_rows = true}), expected);
  }
}

}  // namespace
}  // namespace test
