// Tables that have the same columns in another order, or another separator.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "common/keys/Random.hpp"
#include "tests/extsort/files/SortScript.hpp"

namespace test {
namespace {

class SortLayouts : public SortScript {
 protected:
  /// Sorts the files `a` and `b`.
  Outcome sort_both(const std::string& options, std::string_view a, std::string_view b) const {
    dir_.write("a", a);
    dir_.write("b", b);
    return run(Words{"externalMergeSort.exe", "sort", "a", "b", "--by"} + words_of(options), "",
               dir_.path());
  }
};

TEST_F(SortLayouts, RewritesRowsToMatchTheFirstFile) {
  const Outcome expected{
      0, "day,n\n2024-01-01,7\n2024-01-02,5\n",
      "Note: b has its columns in another order; rewriting its rows to match a\n"};
  for (const char* options : {"day", "1", "2:desc", "day -m", "day --strict"}) {
    EXPECT_EQ(sort_both(options, "day,n\n2024-01-02,5\n", "n,day\n7,2024-01-01\n"), expected);
  }
  EXPECT_EQ(
      sort_both("k", "k,v\n\"c\",1\n", "k;v\n\"a;\";1,5\nb;5\" nail\n"),
      (Outcome{0, "k,v\na;,\"1,5\"\nb,\"5\"\" nail\"\n\"c\",1\n",
               "Note: b has another separator (semicolon); rewriting its rows to match a\n"}));
  EXPECT_EQ(sort_both("2 --no-header", "x\t2\ny\t4\n", "z,3\nw,1\n").out,
            "w\t1\nx\t2\nz\t3\ny\t4\n");
}

TEST_F(SortLayouts, ShowsHowOtherNamesDiffer) {
  EXPECT_TRUE(fails(sort_both("k", "k,v,w\n", "V,k\n"), 2, "only b has 'V'; only a has 'v', 'w'"));
  EXPECT_TRUE(fails(sort_both("k", "k,x,x\n", "x,x,k\n"), 2, "'x' is repeated"));
  EXPECT_TRUE(fails(sort_both("k", "k,x,x\n", "k,x\n"), 2, "'x' is repeated"));
  EXPECT_EQ(sort_both("k", "k,v,x,x\n", "v,k,x,x\n1,2,3,4\n").out, "k,v,x,x\n2,1,3,4\n");
  EXPECT_TRUE(fails(sort_both("1 --no-header", "1,2\n", "1;2;3\n"), 2, "columns"));
}

TEST_F(SortLayouts, WritesInAnyDialect) {
  EXPECT_EQ(sort_both("k --quote ' --escape \\", "k,v\n", "v;k\n'it\\'s';a,b\n").out,
            "k,v\n'a,b','it\\'s'\n");
  EXPECT_EQ(sort_both("k --comment #", "k,v\n", "v,k\n1,#2\n").out, "k,v\n\"#2\",1\n");
  EXPECT_EQ(sort_both("k -t whitespace --ragged", "v k\nx 3\n", "k v\n1 y z\n2\n").out,
            "v k\n\"y z\" 1\n\"\" 2\nx 3\n");
  const Outcome refused = sort_both("k --quote none", "k,v\n", "k;v\n1;2\n3;4,5\n");
  EXPECT_EQ(refused.status, 2);
  EXPECT_PRED2(contains, refused.err, "b: line 3: the value '4,5' needs quotes");
}

TEST_F(SortLayouts, MovesTheCellsOfOddRowsToo) {
  EXPECT_EQ(sort_both("k --ragged", "k,v,w\n2\n", "w,k,v\nx,1\n").out, "k,v,w\n1,,x\n2,,\n");
  EXPECT_EQ(sort_both("k --header-rows 2 --footer-rows 2", "k,v\n,kg\nb,1\nSum,1\nEnd\n",
                      "v;k\nkg;\n2;a\n2;Sum\nEnd, at last\n")
                .out,
            "k,v\n,kg\na,2\nb,1\nSum,1\nEnd\nSum,2\n\"End, at last\"\n");
  EXPECT_EQ(sort_both("k:num --bad-rows bad", "k,v\n2,a\n", "v;k\nb;1\nc;x\nv;k\n").out,
            "k,v\n1,b\n2,a\n");
  EXPECT_EQ(dir_.read("bad"), "c;x\nv;k\n");
}

TEST_F(SortLayouts, AFileWithAnotherSeparatorHasItsOwnConventions) {
  EXPECT_EQ(sort_both("n:num", "n;v\n1,5;a\n1.100;b\n", "n,v\n1.234,c\n").out,
            "n;v\n1.234;c\n1,5;a\n1.100;b\n");
  const std::string us = "d,v\n01/31/2024,a\n03/02/2024,b\n";
  const std::string german = "d;v\n30.01.2024;c\n03.02.2024;d\n";
  const Outcome mixed = sort_both("d:date", us, german);
  EXPECT_EQ(mixed.out, "d,v\n30.01.2024,c\n01/31/2024,a\n03.02.2024,d\n03/02/2024,b\n");
  EXPECT_PRED2(contains, mixed.err, "mixes their orders of day and month");
  EXPECT_EQ(sort_both("d:date --strict", us, german).status, 2);
  EXPECT_PRED2(contains, sort_both("d:date", us, "d;v\n03.02.2024;d\n").err, "reads as two dates");
  EXPECT_PRED2(contains, sort_both("n:num", "n,v\n1.5,a\n", "n;v\n1.234;b\n").err, "either a");
}

TEST_F(SortLayouts, AFileThatIsReplacedKeepsItsOwn) {
  const std::string a = "k,v\n2,new\n3,x;y\n";
  const std::string b = "Title\r\nv;k\r\n\"old\";1\r\nold;2\r\n";
  EXPECT_EQ(sort_both("k --keep-format", b, a).out,
            "Title\r\nv;k\r\n\"old\";1\r\nold;2\r\nnew;2\r\n\"x;y\";3\r\n");
  for (const char* options : {"k -u -o b", "2 -mu -o b"}) {
    EXPECT_EQ(sort_both(options, a, b).status, 0);
    EXPECT_EQ(dir_.read("b"), "Title\r\nv;k\r\n\"old\";1\r\nnew;2\r\n\"x;y\";3\r\n");
  }
}

TEST_F(SortLayouts, AgreesWithAModelWhenSpilled) {
  using Row = std::array<std::string, 3>;
  const auto line = [](const Row& row, std::array<std::size_t, 3> order, char separator) {
    std::string text;
    for (const std::size_t column : order) {
      const bool is_quoted = row[column].find_first_of({separator, '"', '\n'}) != std::string::npos;
      const std::string value = row[column] == "\"" ? "\"\"" : row[column];
      text.append(is_quoted ? '"' + value + '"' : value) += separator;
    }
    text.back() = '\n';
    return text;
  };
  const Row header = {"id", "size", "text"};
  const Words texts = {"", "a,b", "c;d", "\"", "e\nf", "g|h"};
  std::array tables = {line(header, {0, 1, 2}, ','), line(header, {2, 0, 1}, ';')};
  std::string all = tables[0];
  std::string unique = all;

  common::Random random(24);
  std::vector<std::pair<std::uint64_t, Row>> rows;
  for (std::size_t id = 0; id < 8000; ++id) {
    const std::uint64_t kib = random.below(3000);
    const Row row = {std::to_string(id),
                     id % 2 == 0 ? std::to_string(kib) + 'K' : std::to_string(kib * 1024),
                     texts[random.below(texts.size())]};
    tables[id / 4000] += id < 4000 ? line(row, {0, 1, 2}, ',') : line(row, {2, 0, 1}, ';');
    rows.emplace_back(kib, row);
  }
  std::ranges::stable_sort(rows, {}, [](const auto& row) { return row.first; });
  for (std::size_t i = 0; i < rows.size(); ++i) {
    all += line(rows[i].second, {0, 1, 2}, ',');
    if (i == 0 || rows[i].first != rows[i - 1].first)
      unique += line(rows[i].second, {0, 1, 2}, ',');
  }
  const Outcome spilled = sort_both("2:size -S64K --parallel=3 --stats", tables[0], tables[1]);
  EXPECT_TRUE(spilled.out == all);
  EXPECT_GT(spilled.stat("runs"), 1U);
  EXPECT_TRUE(sort_both("size:size -u -S64K", tables[0], tables[1]).out == unique);
}

}  // namespace
}  // namespace test
