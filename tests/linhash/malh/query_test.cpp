// `query`: patterns, and the choice of attributes.

#include "tests/linhash/malh/Malh.hpp"

namespace test {
namespace {

class MalhQuery : public Malh {
 protected:
  void SetUp() override {
    create(3, 1, "0,0:1,0:2,0");
    insert("1,abc,xyz\n2,abc,xyz\n3,50%,\n4,café,abab\n");
  }

  Outcome query(const std::string& attributes, const std::string& values) {
    return malh({"query", attributes, "from", "R", "where", values});
  }
};

TEST_F(MalhQuery, PrintsTheChosenValuesInTheirOrderAndKeepsDuplicates) {
  EXPECT_EQ(query("*", "?,abc,?"), prints("1,abc,xyz\n2,abc,xyz\n"));
  EXPECT_EQ(query("3,1", "?,abc,?"), prints("xyz,1\nxyz,2\n"));
  EXPECT_EQ(query("2", "?,?,xyz"), prints("abc\nabc\n"));
  EXPECT_EQ(query("3, 1,1,3", "3,?,?"), prints(",3,3,\n"));
  EXPECT_EQ(malh(words_of("query -v 1 FROM R Where 4,?,?")), prints("4\n"));
}

TEST_F(MalhQuery, APercentSignMatchesAnyRun) {
  for (const auto& [values, ids] : {std::pair{"%,%,%", "1\n2\n3\n4\n"},
                                    {"?,%c%,?", "1\n2\n4\n"},
                                    {"?,%c,?", "1\n2\n"},
                                    {"?,a%%b%c,x%", "1\n2\n"},
                                    {"?,c%é,?", "4\n"},
                                    {"?,?,ab%ab", "4\n"},
                                    {"?,?,aba%ab", ""},
                                    {"?,?,%aba%ab", ""},
                                    {"?,A%,?", ""},
                                    {"?,a?%,?", ""},
                                    {"?,a_%,?", ""}}) {
    EXPECT_EQ(query("1", values), prints(ids)) << values;
  }
}

TEST_F(MalhQuery, APatternIsNotMatchedByBacktracking) {
  // That would try each way to place 400 letters among 1000, and never end.
  insert("5," + std::string(1000, 'a') + ",\n");
  std::string pattern;
  for (int i = 0; i < 400; ++i) pattern += "%a";
  EXPECT_EQ(query("1", "?," + pattern + "%b%,?"), prints(""));
  EXPECT_EQ(query("1", "?," + pattern + ",?"), prints("5\n"));
}

TEST_F(MalhQuery, SelectTakesAPercentSignAsItIsAndPointsHere) {
  EXPECT_EQ(malh(words_of("select R ?,50%,?")), prints("3,50%,\n"));
  EXPECT_EQ(malh(words_of("select R ?,ab,?")), prints(""));
  EXPECT_EQ(malh(words_of("select R ?,ab%,?")),
            (Outcome{.err = "Note: in select, % is an ordinary character; for a pattern, use "
                            "query '*' from R where '?,ab%,?'\n"}));
}

TEST_F(MalhQuery, RefusesBadArguments) {
  for (const auto& [arguments, cause] :
       {std::pair{"0 from R where ?,?,?", "'0' is not a whole number from 1 to 3"},
        {"1,4 from R where ?,?,?", "'4' is not a whole number from 1 to 3"},
        {"1, from R where ?,?,?", "ATTRIBUTES: '' is not"},
        {"*,1 from R where ?,?,?", "ATTRIBUTES: '*' is not"},
        {"R.data R.info R.ovflow from R where ?,?,?", "quotes around *"},
        {"* in R where ?,?,?", "expected ATTRIBUTES from NAME where VALUES"},
        {"* from R when ?,?,?", "expected ATTRIBUTES from NAME where VALUES"},
        {"* from R", "too few arguments"},
        {"* from S where ?,?,?", "no such relation: S"},
        {"* from R where %", "is 1, not 3"}}) {
    const Outcome outcome = malh(Words{"query"} + words_of(arguments));
    EXPECT_TRUE(fails(outcome, 1, cause));
    EXPECT_EQ(outcome.out, "");
  }
}

/// The definition, which tries every length for each %.
bool is_like(std::string_view value, std::string_view pattern) {
  if (pattern.empty()) return value.empty();
  if (pattern[0] != '%')
    return value.starts_with(pattern[0]) && is_like(value.substr(1), pattern.substr(1));
  return is_like(value, pattern.substr(1)) || (!value.empty() && is_like(value.substr(1), pattern));
}

TEST_F(MalhQuery, AgreesWithAPlainScanAndReadsWhatTheKnownValuesLeave) {
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < 12 && !HasFailure(); ++seed) {
    common::Random random(seed);
    const auto word = [&](std::string_view letters) {
      std::string text(random.below(6), ' ');
      for (char& letter : text) letter = letters[random.below(letters.size())];
      return text;
    };
    const std::size_t attributes = 2 + seed % 3;
    create(attributes, 1 + random.below(8), seed % 2 == 0 ? "" : "1,0:0,3:1,7");
    std::vector<Words> rows(200, Words(attributes));
    std::string lines;
    for (Words& row : rows) {
      std::ranges::generate(row, [&] { return word("aaabbb%"); });
      lines += joined(row) + '\n';
    }
    insert(lines);

    for (int round = 0; round < 25; ++round) {
      Words values = rows[random.below(rows.size())];
      Words known;
      for (std::string& value : values) {
        if (const std::uint64_t kind = random.below(4); kind < 3)
          value = kind == 0 ? "?" : word("ab%%");
        known.push_back(contains(value, "%") ? "?" : value);
      }
      Words columns(random.below(5));
      for (std::string& column : columns) column = std::to_string(1 + random.below(attributes));
      Words expected;
      for (const Words& row : rows) {
        const auto fits = [](auto& had, auto& wanted) {
          return wanted == "?" || is_like(had, wanted);
        };
        if (!std::ranges::equal(row, values, fits)) continue;
        Words shown;
        for (const std::string& column : columns) shown.push_back(row[std::stoul(column) - 1]);
        expected.push_back(joined(columns.empty() ? row : shown));
      }
      std::ranges::sort(expected);
      found += expected.size();

      const Outcome outcome = malh({"query", columns.empty() ? "*" : joined(columns), "from", "R",
                                    "where", joined(values), "--stats"});
      EXPECT_EQ(sorted_lines(outcome.out), expected) << joined(values);
      EXPECT_EQ(outcome.err, malh({"select", "R", joined(known), "--stats"}).err) << joined(values);
    }
  }
  EXPECT_GT(found, 1000U);
}

TEST(MalhProgram, QueryHasALink) {
  EXPECT_EQ(shell("links=" + build_path("malh") + R"sh(
      $links/create R 2 1 '' > /dev/null; echo 7,seven | $links/insert -q R
      $links/query 2,1 from R where '?,%eve%')sh",
                  TempDir()),
            prints("seven,7\n"));
}

}  // namespace
}  // namespace test
