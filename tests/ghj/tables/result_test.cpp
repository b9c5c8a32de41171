// --select, --fill, --first and --indicator: against a model, and at their edges.

#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "common/keys/Random.hpp"
#include "ghj/commands/JoinCommand.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/Files.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

/// The left table has the columns a, k and b, and the right one c, k, d and e.
using Cells = std::vector<Words>;
const Words kResultNames = {"a", "k", "b", "c", "d", "e", "side"};
constexpr std::size_t kIndicator = 6;

std::string line_of(const Words& cells, char separator = ',') {
  std::string line;
  for (const std::string& cell : cells) {
    if (&cell != &cells.front()) line += separator;
    const bool is_quoted = cell.find_first_of({separator, '"', '\n'}) != std::string::npos ||
                           (cell.empty() && cells.size() == 1);
    if (is_quoted) line += '"';
    for (const char c : cell) line.append(c == '"' ? 2 : 1, c);
    if (is_quoted) line += '"';
  }
  return line + '\n';
}

std::string file_of(const Words& header, const Cells& rows) {
  std::string text = line_of(header);
  for (const Words& row : rows) text += line_of(row);
  return text;
}

struct Query {
  std::string how = "left";
  bool first = false;
  bool indicator = false;
  std::string fill;
  std::vector<std::size_t> select;  ///< Positions in kResultNames.
  char separator = ',';

  bool has_pairs() const { return how != "semi" && how != "anti"; }

  Words arguments() const {
    Words words = words_of("l r --on k --stats --how " + how) + Words{"--fill", fill};
    if (first) words.emplace_back("--first");
    if (indicator) words.emplace_back("--indicator=side");
    if (separator != ',') words.push_back(std::string("--output-separator=") + separator);
    for (const std::size_t column : select) words.push_back("--select=" + kResultNames[column]);
    return words;
  }

  /// What --keep-order gives.
  std::string result(const Cells& left, const Cells& right) const {
    std::vector<std::size_t> columns = select;
    if (select.empty()) {
      columns.resize(has_pairs() ? 6 : 3);
      std::iota(columns.begin(), columns.end(), 0);
    }
    if (indicator && std::ranges::count(columns, kIndicator) == 0) columns.push_back(kIndicator);
    std::string text;
    const auto add = [&](const Words& all) {
      Words cells;
      cells.reserve(columns.size());
      for (const std::size_t column : columns) cells.push_back(all[column]);
      text += line_of(cells, separator);
    };
    add(kResultNames);

    std::multimap<std::string, const Words*> partners;
    for (const Words& row : right) {
      if (!row[1].empty() && !(first && partners.contains(row[1]))) partners.emplace(row[1], &row);
    }
    std::map<std::string, bool> is_matched;
    for (const Words& row : left) {
      auto [at, end] = partners.equal_range(row[1]);
      is_matched[row[1]] = at != end;
      if (at != end && how == "semi") add(row + Words{"", "", "", "both"});
      if (at == end && (how == "left" || how == "outer" || how == "anti")) {
        add(row + Words{fill, fill, fill, "left"});
      }
      for (; at != end && has_pairs(); ++at) {
        const Words& partner = *at->second;
        add(row + Words{partner[0], partner[2], partner[3], "both"});
      }
    }
    for (const Words& row : right) {
      if ((how == "right" || how == "outer") && !is_matched[row[1]]) {
        add({fill, row[1], fill, row[0], row[2], row[3], "right"});
      }
    }
    return text;
  }
};

class JoinResult : public testing::Test {
 protected:
  bool coin() { return random_.below(2) == 0; }

  Cells table(std::size_t rows, std::size_t columns, std::uint64_t keys) {
    const Words oddities = {"", "a,b", "a;b", "5\" nail", "two\nlines", std::string(300, 'w')};
    Cells cells(rows);
    for (std::size_t i = 0; i < rows; ++i) {
      const std::uint64_t key = random_.below(keys);
      cells[i] = {std::to_string(i),
                  key == 0 ? "" : (key % 9 == 0 ? "key," : "key") + std::to_string(key)};
      while (cells[i].size() < columns) {
        cells[i].push_back(coin() ? oddities[random_.below(oddities.size())] : 'v' + cells[i][0]);
      }
    }
    return cells;
  }

  Query random_query(std::size_t round) {
    const Words kinds = {"inner", "left", "right", "outer", "semi", "anti", "inner", "left"};
    Query query{.how = kinds[round % 8], .first = round % 8 < 2, .indicator = coin()};
    query.fill = Words{"", "0", "n,\"a\""}[random_.below(3)];
    query.separator = random_.below(4) == 0 ? ';' : ',';
    for (std::uint64_t count = random_.below(6); count > 0; --count) {
      const bool is_indicator = query.indicator && random_.below(6) == 0;
      query.select.push_back(is_indicator ? kIndicator : random_.below(query.has_pairs() ? 6 : 3));
    }
    if (coin()) std::ranges::sort(query.select);
    return query;
  }

  /// Joins with a random number of threads, and compares the result with the model's.
  Outcome expect_like_model(const Cells& left, const Cells& right, const Query& query,
                            const std::string& options) {
    MemoryFileSystem files(
        {{"l", file_of({"a", "k", "b"}, left)}, {"r", file_of({"c", "k", "d", "e"}, right)}});
    const Words arguments = query.arguments() + words_of(options + " --parallel " +
                                                         std::to_string(1 + random_.below(4)));
    Outcome outcome = files.run(ghj::tables::kJoinCommand, arguments);
    const std::string expected = query.result(left, right);
    EXPECT_TRUE(contains(options, "--keep-order")
                    ? outcome.out == expected
                    : sorted_lines(outcome.out) == sorted_lines(expected))
        << testing::PrintToString(arguments) << outcome.err;
    return outcome;
  }

  Outcome join(const std::string& left, const std::string& right, const std::string& options) {
    dir_.write("l", left);
    dir_.write("r", right);
    return shell("GHJ join l r --keep-order " + options, dir_);
  }

  common::Random random_{25};
  TempDir dir_;
};

TEST_F(JoinResult, IsThatOfTheModelAtAnyBudget) {
  std::size_t spilled = 0;
  for (std::size_t round = 0; round < 16; ++round) {
    const Query query = random_query(round);
    const Cells left = table(coin() ? 2500 : 1000, 3, 1200);
    const Cells right = table(1200, 4, 1200);
    const std::string budget = round % 5 == 0 ? "-S64M" : "-S64K";
    const Outcome outcome =
        expect_like_model(left, right, query, coin() ? budget + " --keep-order" : budget);
    spilled += outcome.stat("partitions") > 0;
  }
  EXPECT_GT(spilled, 5U);
}

TEST_F(JoinResult, FirstIsTheSameRowWhicheverTableIsSmaller) {
  const Query query{.first = true};
  const Cells many = table(6000, 4, 1500);
  EXPECT_EQ(expect_like_model(table(100, 3, 1500), many, query, "-S64K").stat("partitions"), 0U);
  EXPECT_GT(expect_like_model(table(3000, 3, 1500), many, query, "-S64K").stat("partitions"), 0U);

  Cells long_rows = table(1000, 4, 100);
  for (std::size_t i = 0; i < long_rows.size(); i += 7) long_rows[i][2].assign(9000, 'x');
  expect_like_model(table(2000, 3, 100), long_rows, query, "-S64K --keep-order");
}

TEST_F(JoinResult, FirstIsTheSameRowInNestedLoops) {
  Cells left(40, {"", "hot", std::string(9000, 'l')});
  Cells right(40, {"", "hot", std::string(9000, 'r'), ""});
  for (std::size_t i = 0; i < 40; ++i) left[i][0] = right[i][0] = std::to_string(i);
  EXPECT_EQ(expect_like_model(left, right, {.first = true}, "-S64K").stat("nested_loop_keys"), 1U);
}

TEST_F(JoinResult, FirstNeitherKeepsNorVisitsTheOtherPartners) {
  const Outcome outcome = shell(
      "numbers 200000 | sed 's/^/k,/' > t; head -n 1 t | cut -d, -f2 > first;"
      "GHJ join <(cat t t) <(cat t) --no-header --on 1 --first --select 3 -S8M --stats |"
      "uniq | cmp - first",
      dir_);
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_EQ(outcome.stat("output_rows"), 400'000U);
  EXPECT_EQ(outcome.stat("spilled_bytes"), 0U);
}

TEST_F(JoinResult, ColumnsThatAreLeftOutAreNotKept) {
  Cells left = table(400, 3, 400);
  Cells right = table(400, 4, 400);
  for (std::size_t i = 0; i < 400; ++i) left[i][2] = right[i][2] = std::string(1000, 'x');
  EXPECT_GT(expect_like_model(left, right, {}, "-S256K").stat("spilled_bytes"), 0U);
  EXPECT_EQ(expect_like_model(left, right, {.select = {3, 0}}, "-S256K").stat("spilled_bytes"), 0U);
}

TEST_F(JoinResult, FinishesALookUp) {
  const std::string left = "k,a\n1,x\n2,y\n";
  EXPECT_EQ(join(left, "k,b,c\n1,5,p\n1,6,q\n", "--on k --how left --first --fill 0 --select a,b"),
            prints("a,b\nx,5\ny,0\n"));
  EXPECT_EQ(join(left, "k,b\n2,\n3,z\n", "--on k --how outer --indicator side --fill -"),
            prints("k,a,b,side\n1,x,-,left\n2,y,,both\n3,-,z,right\n"));
}

TEST_F(JoinResult, SelectsByTheNamesAndNumbersOfTheOutput) {
  const std::string table = "k,v,\"x,y\"\n1,2,3\n";
  EXPECT_EQ(join(table, "v,k\n4,1\n", R"(--on k --select 'v_right,"x,y",2,K')"),
            prints("v_right,\"x,y\",v,k\n4,3,2,1\n"));
  EXPECT_EQ(join("1,a\n2\n", "1,b\n",
                 "--on 1 --no-header --ragged --how left --fill - "
                 "--indicator from --select from,3,2"),
            prints("both,b,a\nleft,-,\n"));
  EXPECT_EQ(join(table, table, "--on k --select k --indicator v"), prints("k,v\n1,both\n"));
}

TEST_F(JoinResult, ASingleColumnGetsACommaBeforeTheIndicator) {
  EXPECT_EQ(join("k\na\nb,c\n", "k\na\n", "--on k --how left --indicator side"),
            prints("k,side\na,both\n\"b,c\",left\n"));
}

TEST_F(JoinResult, NoRowBecomesABlankLine) {
  const std::string tabs = "k\tv\n1\t\n";
  for (const std::string options : {"", "--quote none", "--output-separator ';'"}) {
    EXPECT_EQ(join(tabs, tabs, "--on k --select v " + options), prints("v\n\"\"\n"));
  }
  EXPECT_TRUE(fails(join(tabs, tabs, "--on k --select v --quote none -o l"), 2, "needs quotes"));
  EXPECT_EQ(read_file(dir_.path("l")), tabs);
}

TEST_F(JoinResult, RefusesAtOnceWhatItCannotMean) {
  const std::string table = "k,v,w,w\n1,2,3,4\n";
  const std::map<std::string, std::string> causes = {
      {"--select x", "no column 'x'; its columns are 1 'k', 2 'v', 3 'w', 4 'w', 5 'u'"},
      {"--select 6", "no column '6'"},
      {"--select w", "more than one column 'w'"},
      {"--select u --how semi", "no column 'u'"},
      {"--indicator u", "column 5 of the output is called 'u' already"},
      {"--first --how outer", "--how inner or left"},
      {"--fill $'\\xff'", "not UTF-8"}};
  for (const auto& [options, cause] : causes) {
    const Outcome outcome = join(table, "k,u\n1,5\n", "--on k " + options);
    EXPECT_TRUE(fails(outcome, 2, cause));
    EXPECT_EQ(outcome.out, "");
  }
}

TEST_F(JoinResult, ReplacesAnInputUnlessThatWouldSpoilIt) {
  const std::string right = "k,b\n1,x\n";
  EXPECT_EQ(join("k;a\r\n1;5\r\n2;6\r\n", right,
                 "--on k --how left --select b,k --fill 'n;a' --indicator 'a;b' -o l && cat l"),
            prints("b;k;\"a;b\"\r\nx;1;both\r\n\"n;a\";2;left\r\n"));
  const std::string units = "k,a\n,kg\n1,5\n";
  EXPECT_TRUE(fails(join(units, right, "--on k --left-header-rows 2 --select a,k -o l"), 2,
                    "would stand under other columns"));
  EXPECT_EQ(read_file(dir_.path("l")), units);
  const Outcome guessed = join("k,a\n2,caf\xE9\n", right, "--on k --how left --fill é -o l");
  EXPECT_TRUE(contains(guessed.err, "the text of --fill or --indicator cannot be added"))
      << guessed;
}

TEST_F(JoinResult, SkippedRowsDoNotComeBackAsData) {
  const auto replaced = [this](const std::string& options) {
    return join("k,a\n1,5\nk,a\n,\n\n2,6\n", "k,b\n1,x\n", "--on k -o l " + options + " && cat l")
        .out;
  };
  EXPECT_EQ(replaced("--select a"), "a\n5\n\n");
  EXPECT_EQ(replaced("--how semi --select a,k"), "a,k\n5,1\n\n");
  EXPECT_EQ(replaced("--how inner"), "k,a,b\n1,5,x\n,\n\n");
  EXPECT_EQ(replaced("--how semi"), "k,a\n1,5\nk,a\n,\n\n");
}

TEST(JoinHelp, StatesTheRuleForOneTableOnce) {
  const std::string help = run(words_of("GHJ join --help")).out;
  EXPECT_TRUE(contains(help, "has a --left- and a --right- form"));
  EXPECT_FALSE(contains(help, "--right-skip"));
  EXPECT_TRUE(contains(run(words_of("GHJ join --help-all")).out, "      --right-skip N"));
}

}  // namespace
}  // namespace test
