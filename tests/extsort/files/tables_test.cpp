#include <gtest/gtest.h>

#include <tuple>

#include "common/keys/Random.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

Outcome sort_by(const std::string& arguments, const std::string& table) {
  return run(Words{"externalMergeSort.exe", "sort", "--by"} + words_of(arguments), table);
}

/// Expects that `cells`, which are in ascending order, come back so from the reverse order.
void expect_ascending(const Words& cells, char separator, const std::string& options = "") {
  const std::string header = std::string("x") + separator + "y\n";
  std::string up;
  std::string down;
  for (const std::string& cell : cells) {
    up += cell + separator + '\n';
    down.insert(0, cell + separator + '\n');
  }
  EXPECT_EQ(sort_by("x:num " + options, header + down), prints(header + up));
  EXPECT_EQ(sort_by("x:num:desc " + options, header + down), prints(header + down));
}

TEST(SortTable, IsStableAndLeavesFieldsUntouched) {
  const std::string table = "k,v\r\n\"b\",007\r\na,\"x\r\ny\"\r\nb,1.50\r\nA,NA";
  EXPECT_EQ(sort_by("k", table), prints("k,v\nA,NA\na,\"x\r\ny\"\n\"b\",007\nb,1.50\n"));
  EXPECT_EQ(sort_by("1:desc -u", table), prints("k,v\n\"b\",007\na,\"x\r\ny\"\nA,NA\n"));
  EXPECT_EQ(sort_by("K -fur", table), prints("k,v\n\"b\",007\na,\"x\r\ny\"\n"));
  EXPECT_EQ(sort_by("k", "k,v"), prints("k,v\n"));
  EXPECT_EQ(sort_by("2 --no-header --ragged", "b,1\na\n"), prints("a,\nb,1\n"));
  EXPECT_EQ(sort_by("2 --no-header", ""), prints(""));
}

TEST(SortTable, OrdersNumbersExactly) {
  expect_ascending({"-1e400", "-1E100", "-12", "-1.5", "-1e-400", "0", "1e-401", "1e-400", ".001",
                    "+1", " 2. ", "9007199254740992", "9007199254740993", "0.9007199254740994e16",
                    "100000000000000000000000000001", "1e400", "1e401"},
                   ',');
  EXPECT_EQ(sort_by("x:num -u", "x\n1e2\n100\n0100.00\n-0\n0e5\n"), prints("x\n-0\n1e2\n"));
}

TEST(SortTable, PutsMissingNumbersLastEitherWay) {
  const std::string table = "x,y\nNA,\n2,\n,y\nN/A,\n-1,\nNULL,\nNaN,\n-,\n.,\n";
  const std::string missing = "NA,\n,y\nN/A,\nNULL,\nNaN,\n-,\n.,\n";
  EXPECT_EQ(sort_by("x:num", table), prints("x,y\n-1,\n2,\n" + missing));
  EXPECT_EQ(sort_by("x:desc:num", table), prints("x,y\n2,\n-1,\n" + missing));
  for (const std::string cell : {"abc", "1x", "--", "1e", "1.2.3", "1e99999999999999999999"}) {
    EXPECT_TRUE(fails(sort_by("x:num", "x,y\n1,\n\n" + cell + ",\n"), 2, "line 4: '" + cell + "'"));
  }
}

TEST(SortTable, ReadsADecimalCommaOnlyWhereItIsSure) {
  expect_ascending({"1,234", "1,5", "2", "1.234", "1.234,5"}, ';');
  expect_ascending({"1.234", "1,234", "1,234.5"}, ';');
  expect_ascending({"1,234", "2", "1.234"}, '\t', "--decimal-comma");
  expect_ascending({"1.234", "2", "1,234"}, ';', "--decimal-point");
  expect_ascending({"2", "\"1,234\"", "\"1,000,000\""}, ',');
  EXPECT_EQ(sort_by("x:num", "x;y\n2;\n1,234;\n1,5;\n"), prints("x;y\n1,234;\n1,5;\n2;\n"));
  EXPECT_TRUE(fails(sort_by("x:num", "x;y\n1.234;\n"), 2, "--decimal-point"));
  EXPECT_TRUE(fails(sort_by("x:num", "x,y\n\"1,234\",\n"), 2, "--decimal-comma"));
  EXPECT_TRUE(fails(sort_by("x:num", "x,y\n\"1,5\",\n"), 2, "only with --decimal-comma"));
}

TEST(SortTable, AColumnsOwnDecimalMarkOutranksAnothers) {
  EXPECT_EQ(sort_by("v:num,p:num", "v;p\n1.5;2,5\n1.5;1,250\n"),
            prints("v;p\n1.5;1,250\n1.5;2,5\n"));
  EXPECT_EQ(sort_by("v:num,p:num", "v;p\n1,5;2\n1,5;1,250\n"), prints("v;p\n1,5;1,250\n1,5;2\n"));
}

TEST(SortTable, CarriesWhatAFileHasShownAcrossThreads) {
  std::string filler;
  // Longer than the first MiB, within which a later cell decides too.
  for (int row = 0; row < 20'000; ++row)
    filler += "2;" + std::string(row == 0 ? 0 : 55, '.') + '\n';
  const std::string options = "x:num -u -S64K --parallel=4";
  EXPECT_EQ(sort_by(options, "x;y\n" + filler + "0,5;\n" + filler + "1,234;\n"),
            prints("x;y\n0,5;\n1,234;\n2;\n"));
  EXPECT_TRUE(fails(sort_by(options, "x;y\n" + filler + "1,234;\n" + filler + "0,5;\nbad;\n"), 2,
                    "line 20002:"));
}

TEST(SortTable, TakesSeveralFilesOnlyIfTheyHaveTheSameNames) {
  const TempDir dir;
  const std::string first = "k " + dir.write("a", "k,v\n2,a\n") + " -";
  EXPECT_EQ(sort_by(first, "\"k\",v\n1,b\n2,b\n"), prints("k,v\n1,b\n2,a\n2,b\n"));
  EXPECT_EQ(sort_by(first + " -m", "k,v\n1,b\n2,b\n"), prints("k,v\n1,b\n2,a\n2,b\n"));
  EXPECT_TRUE(fails(sort_by(first, "w,k\n"), 2, "different headers"));
  EXPECT_TRUE(fails(sort_by("k -n", "k\n"), 2, "COL:num"));
  EXPECT_EQ(sort_by("k -c", "k\n\"a\n\"\nc\nb\n"), (Outcome{1, "", "sort: -:5: disorder: b\n"}));
}

TEST(SortTable, AgreesWithAStableSortAtEveryBudget) {
  struct Row {
    std::string name;
    std::int64_t cents;
    std::string text;
  };
  const std::vector<std::pair<std::string, std::string>> names = {
      {"", ""}, {"a", "a"}, {"a", "\"a\""}, {"a,\n\"", "\"a,\n\"\"\""}, {"ab", "ab"}, {"é", "é"}};
  common::Random random(6);
  std::vector<Row> rows;
  std::string table = "id,name,amount\n";
  for (int id = 0; id < 40'000; ++id) {
    const auto& [name, field] = names[random.below(names.size())];
    const auto cents = static_cast<std::int64_t>(random.below(2000)) - 1000;
    rows.push_back(
        {name, cents, std::to_string(id) + ',' + field + ',' + std::to_string(cents) + "e-2\n"});
    table += rows.back().text;
  }
  const auto key = [](const Row& row) {
    return std::tuple(std::string_view(row.name), -row.cents);
  };
  std::stable_sort(rows.begin(), rows.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
  std::string all = "id,name,amount\n";
  std::string unique = all;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    all += rows[i].text;
    if (i == 0 || key(rows[i]) != key(rows[i - 1])) unique += rows[i].text;
  }

  for (const auto& [budget, passes] : {std::pair{"64K", 3U}, {"512K", 2U}, {"64M", 1U}}) {
    for (const std::string threads : {"1", "3"}) {
      const std::string options =
          "name,amount:num:desc --stats --parallel=" + threads + " -S" + budget;
      const Outcome outcome = sort_by(options, table);
      EXPECT_TRUE(outcome.out == all) << options;
      EXPECT_EQ(outcome.stat("records"), rows.size());
      EXPECT_EQ(outcome.stat("passes"), passes) << options;
      EXPECT_TRUE(sort_by(options + " -u", table).out == unique) << options;
    }
  }
}

}  // namespace
}  // namespace test
