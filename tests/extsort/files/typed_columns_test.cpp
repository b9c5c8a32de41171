#include <algorithm>

#include "common/keys/Random.hpp"
#include "tests/extsort/files/SortScript.hpp"

namespace test {
namespace {

using SortTyped = SortScript;

TEST_F(SortTyped, NumbersMayBeInfiniteMissingOrMoney) {
  EXPECT_EQ(sort("--by x:num", "x\nInf\nn/a\n2\n#N/A\n-inf\n-\n"),
            prints("x\n-inf\n2\nInf\nn/a\n#N/A\n-\n"));
  EXPECT_EQ(sort("--by x:num", "x\n$12.00\n\"$1,200.50\"\n($5)\n$3\n"),
            prints("x\n($5)\n$3\n$12.00\n\"$1,200.50\"\n"));
  EXPECT_EQ(sort("--by x:num", "x\n12%\n9.5%\n"), prints("x\n9.5%\n12%\n"));
  EXPECT_TRUE(fails(script("p 'x\\n€1\\n' >a; p 'x\\n£2\\n' >b; S --by x:num a b"), 2, "£2"));
}

TEST_F(SortTyped, ALaterCellDecidesHowAColumnIsRead) {
  EXPECT_EQ(sort("--by x:num", "x;n\n1,234;1\n1,5;2\n1,1;3\n"),
            prints("x;n\n1,1;3\n1,234;1\n1,5;2\n"));
  EXPECT_EQ(sort("--by d:date", "d\n01/12/2025\n15/01/2025\n"),
            prints("d\n15/01/2025\n01/12/2025\n"));
  const std::string two_ways = "d\n01/12/2025\n02/01/2025\n";
  EXPECT_TRUE(fails(sort("--by d:date", two_ways), 2, "dmy"));
  EXPECT_EQ(sort("--by d:mdy", two_ways), prints(two_ways));
}

TEST_F(SortTyped, ANoteNamesTheTypeThatWasLeftOut) {
  const std::string dates = "d\nFeb 1 2000\nApr 1 2001\nJan 1 2000\n";
  EXPECT_EQ(sort("--by d:date", dates), prints("d\nJan 1 2000\nFeb 1 2000\nApr 1 2001\n"));
  EXPECT_TRUE(contains(sort("--by d", dates).err, "'d:date'"));
  EXPECT_EQ(
      sort("--by n t", "n\n9\n10\n"),
      (Outcome{0, "n\n10\n10\n9\n9\n",
               "Note: column 'n' holds numbers, but is sorted as text; 'n:num' sorts it by value, "
               "and 'n:text' confirms it\n"}));
  EXPECT_EQ(sort("--by n:text", "n\n9\n10\n"), prints("n\n10\n9\n"));
  EXPECT_EQ(sort("--by d", "d\n2024-10-01\n2024-09-30\n"), prints("d\n2024-09-30\n2024-10-01\n"));
}

TEST_F(SortTyped, NullWordsGoLastInEitherDirectionAndAnyColumn) {
  EXPECT_EQ(sort("--by x:num:desc --null -999,?", "x\n-999\n1\n?\n2\n"),
            prints("x\n2\n1\n-999\n?\n"));
  EXPECT_EQ(sort("--by x:desc --null m", "x,y\nM,1\n,2\nz,3\n"), prints("x,y\nz,3\n,2\nM,1\n"));
  EXPECT_EQ(sort("--by x:natural -f", "x\nNA\nb10\nB9\na\n"), prints("x\na\nB9\nb10\nNA\n"));
  EXPECT_TRUE(fails(sort("--null x", ""), 2, "--null is for tables"));
}

TEST_F(SortTyped, AgreesWithAModelSpilledPipedMergedAndChecked) {
  struct Row {
    int day;  ///< 28 to a month, from the start of 2000.
    std::uint64_t chromosome;
    std::string text;
  };
  common::Random random(11);
  std::vector<Row> rows;
  for (int id = 0; id < 6000; ++id) {
    // The first thousand read both ways.
    const auto day = static_cast<int>(28 * random.below(30) + random.below(id < 1000 ? 12 : 28));
    const std::uint64_t chromosome = random.below(23);
    rows.push_back({day, chromosome,
                    std::to_string(day % 28 + 1) + '/' + std::to_string(day / 28 % 12 + 1) + '/' +
                        std::to_string(2000 + day / 336) + ",chr" + std::to_string(chromosome) +
                        ',' + std::to_string(id) + '\n'});
  }
  const auto save = [&](const std::string& name, std::size_t begin, std::size_t end) {
    std::string text = "d,c,id\n";
    for (std::size_t i = begin; i < end; ++i) text += rows[i].text;
    dir_.write(name, text);
  };
  save("all", 0, 6000);
  save("a", 0, 3000);
  save("b", 3000, 6000);
  std::stable_sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) {
    return a.day != b.day ? a.day > b.day : a.chromosome < b.chromosome;
  });
  save("model", 0, 6000);

  const std::string by = "by() { S --by d:date:desc,c:natural \"$@\"; }; ";
  for (const char* command :
       {"by all", "cat all | by -S64K --parallel 4", "by a b -S64K --parallel 1",
        "by -m <(by a) <(by b)", "by -c model && ! by -C all && cat model"}) {
    EXPECT_EQ(script(by + command + " | cmp - model"), prints("")) << command;
  }
}

}  // namespace
}  // namespace test
