// Which of a table's first lines are set aside, and which never are.

#include <gtest/gtest.h>

#include "tests/common/table/ReadTable.hpp"

namespace test {
namespace {

/// The header and the rows as they stand, or the error.
std::string lines_read(const std::string& text, const std::string& key, TableOptions options = {}) {
  bool has_note = false;
  options.text.note = [&](const std::string& /*note*/) { has_note = true; };
  try {
    common::TableReader table(source_of(text), options, {key});
    std::string read = options.no_header ? "" : table.header_text() + '\n';
    for (common::Chunk chunk; table.read(chunk);) {
      for (common::RowParser rows = table.rows_of(chunk); rows.next();)
        read.append(rows.row()) += '\n';
    }
    EXPECT_TRUE(read == text || has_note || contains(text, "\n\n")) << "no note on " << text;
    return read;
  } catch (const common::Error& error) {
    return error.what();
  }
}

TEST(Header, ALineThatFitsStays) {
  for (const char* text :
       {",score\nbo,NA\nal,4\ncy,1\n", "#name,age\nbo,NA\nal,4\n", "name, age\nbo,NA\nal,4\n",
        "name, age\nbo,absent\nal,4\n", ",name\nab,x\n1,y\n", "#tag\nb\na\n",
        "# of orders\n10\n9\n", "# Name,Team\nBob,b\nAl,a\n", "#,name\n#2,b\n#1,a\n3,c\n",
        "# x, y\n1,2\n", "# Name, age\nabsent,3\n1,x\n", ",,\n1,x,y\n0,z,w\n",
        "name,,\nbo,1,2\nal,3,4\n", "email\nb@x\na@x,c@x\nd@x,e@x\n", "#email\na@x,c@x\nb@x\nd@x\n",
        "#id,t\n#1,\"a\nb\"\n2,c\n"}) {
    EXPECT_EQ(lines_read(text, "1"), text);
  }
  EXPECT_EQ(lines_read("name,age\n\nbo,NA\nal,4\n", "2"), "name,age\nbo,NA\nal,4\n");
  const std::string metrics = "#metric,value\n# of seats,4\n# of doors,2\nwheels,4\n";
  for (const char* key : {"value", "2"}) EXPECT_EQ(lines_read(metrics, key), metrics);
  for (const char* text :
       {"#1001\n#1003\n1002\n", "#A1,n/a\nB2,3\nC3,4\n", "# of seats,4\nb,2\n"}) {
    EXPECT_EQ(lines_read(text, "1", {.no_header = true}), text);
  }
}

TEST(Header, WhatIsPlainlyNoRowIsSkippedWithANote) {
  for (const std::string table :
       {"name,n\ncy,2\nbo,1\n", "name,team\ncy,a\nbo,b\n", "name\nb\na\n"}) {
    for (const char* above : {"# note\n", "# by Al, Sales\n", "# a\n#\n# b,c\n", "# from: a,b\n",
                              "#made by hand\n", "#---\n# a\n#---\n"}) {
      EXPECT_EQ(lines_read(above + table, "1"), table) << above;
    }
  }
  for (const std::string above : {",,\n", "Sales,,\n", "Sales\n"}) {
    const std::string table = "k,a,b\nx,1,2\n";
    for (const char* key : {"1", "k"}) EXPECT_EQ(lines_read(above + table, key), table) << above;
  }
  EXPECT_EQ(lines_read("Staff\nname,team\ncy,a\n", "2"), "name,team\ncy,a\n");
  EXPECT_EQ(lines_read("#a,b\n# units\n1,2\n", "b"), "#a,b\n1,2\n");
  EXPECT_EQ(lines_read("# x,y\n1,2\n", "1", {.no_header = true}), "1,2\n");
}

TEST(Header, WhatReadsTwoWaysIsRefused) {
  EXPECT_PRED2(contains,
               lines_read("genres\nDrama\nComedy|Romance\nAction|Crime\nDrama|War\n", "1"),
               "--skip 2");
  EXPECT_PRED2(contains, lines_read("# Name,Score\nBob,absent\nAl,3\n", "1"), "--comment none");
}

TEST(Header, AHashBeforeAlignedNamesIsNoColumn) {
  const TableOptions aligned{.separator = ' ', .spacing = common::Dialect::Spacing::kAligned};
  for (const char* key : {"v", "2"}) {
    EXPECT_EQ(read_table("# k v\na 1\n", {key}, aligned), (Words{"k/v/1", "2:a/1/"}));
  }
  EXPECT_EQ(lines_read("# two words\nk v\na b\n", "2", aligned), "k v\na b\n");
}

}  // namespace
}  // namespace test
