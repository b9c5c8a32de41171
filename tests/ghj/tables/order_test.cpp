// --keep-order and --validate, with every way to compare keys, against a model.

#include <gtest/gtest.h>

#include <map>
#include <optional>

#include "common/keys/Random.hpp"
#include "ghj/commands/JoinCommand.hpp"
#include "ghj/tables/result/RowSorter.hpp"
#include "tests/support/FailEveryCall.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

struct Rules {
  std::string how = "full";
  bool typed = false, folded = false, trimmed = false, nulls = false, match_empty = false;

  Words arguments() const {
    return words_of("l r --stats --how " + how + (typed ? " --on n:num,name" : " --on n,name") +
                    (folded ? " -i" : "") + (trimmed ? " --trim" : "") +
                    (nulls ? " --null NA" : "") + (match_empty ? " --match-empty" : ""));
  }
};

/// A row that knows what its key means, and so needs no parser.
struct KeyedRow {
  std::uint64_t person = 0;  ///< 0 has no name, and 1 is NA.
  std::uint64_t number = 0;
  bool capitals = false, padded = false, zeros = false;
  std::string value;

  std::string name(bool trimmed = false) const {
    if (person < 2) return person == 0 ? "" : "NA";
    const bool accent = HAVE_UTF8PROC && person % 3 == 0;
    const std::string letters = accent ? (capitals ? "E\u0301" : "é") : (capitals ? "Z" : "z");
    return letters + std::to_string(person) + (padded && !trimmed ? "\u00A0 " : "");
  }
  std::string n() const {
    return zeros ? "0" + std::to_string(number) + ".0" : std::to_string(number);
  }
  std::string text() const { return name() + ',' + n() + ',' + value; }

  using Key = std::tuple<std::uint64_t, std::uint64_t, bool, bool, bool>;
  std::optional<Key> key(const Rules& rules) const {
    if ((person == 0 && !rules.match_empty) || (person == 1 && rules.nulls)) return std::nullopt;
    return Key(person, number, person > 1 && capitals && !rules.folded,
               person > 1 && padded && !rules.trimmed, zeros && !rules.typed);
  }
};
using KeyedRows = std::vector<KeyedRow>;

std::string saved(const KeyedRows& rows, const std::string& value_name) {
  std::string text = "name,n," + value_name + '\n';
  for (const KeyedRow& row : rows) text += row.text() + '\n';
  return text;
}

std::string joined_in_order(const KeyedRows& left, const KeyedRows& right, const Rules& rules) {
  std::multimap<KeyedRow::Key, std::size_t> index;
  for (std::size_t r = 0; r < right.size(); ++r) {
    if (const auto key = right[r].key(rules)) index.emplace(*key, r);
  }
  const std::string& how = rules.how;
  const bool pairs = how != "semi" && how != "anti";
  std::string text = pairs ? "name,n,a,b\n" : "name,n,a\n";
  std::vector<bool> matched(right.size());
  for (const KeyedRow& row : left) {
    const auto key = row.key(rules);
    auto [at, end] = key ? index.equal_range(*key) : std::pair(index.end(), index.end());
    if (how == (at == end ? "anti" : "semi")) text += row.text() + '\n';
    if (at == end && (how == "left" || how == "full")) text += row.text() + ",\n";
    for (; pairs && at != end; ++at) {
      text += row.text() + ',' + right[at->second].value + '\n';
      matched[at->second] = true;
    }
  }
  for (std::size_t r = 0; r < right.size() && (how == "right" || how == "full"); ++r) {
    if (!matched[r])
      text += right[r].name(rules.trimmed) + ',' + right[r].n() + ",," + right[r].value + '\n';
  }
  return text;
}

class OrderedJoin : public testing::Test {
 protected:
  bool coin() { return random_.below(2) == 0; }

  KeyedRows table(std::size_t count, std::uint64_t people) {
    KeyedRows rows;
    for (std::size_t i = 0; i < count; ++i) {
      const std::string value =
          std::to_string(i) + std::string(random_.below(50) == 0 ? 300 : 20, 'v');
      rows.push_back({random_.below(people), random_.below(2), coin(), coin(), coin(),
                      i % 7 == 0 ? "\"a\n" + value + '"' : value});
    }
    return rows;
  }

  Rules random_rules(std::size_t round) {
    const Words kinds = {"inner", "left", "right", "full", "semi", "anti"};
    return {kinds[round % kinds.size()], coin(), coin(), coin(), coin(), coin()};
  }

  Outcome join(const KeyedRows& left, const KeyedRows& right, const Rules& rules,
               const std::string& options) {
    MemoryFileSystem files({{"l", saved(left, "a")}, {"r", saved(right, "b")}});
    const std::string threads = " --parallel " + std::to_string(1 + random_.below(4));
    return files.run(ghj::tables::kJoinCommand, rules.arguments() + words_of(options + threads));
  }

  common::Random random_{11};
};

TEST_F(OrderedJoin, GivesTheSameBytesAtAnyBudget) {
  for (std::size_t round = 0; round < 18; ++round) {
    const Rules rules = random_rules(round);
    const KeyedRows left = table(coin() ? 2500 : 1500, 400);
    const KeyedRows right = table(2000, 400);
    const std::string expected = joined_in_order(left, right, rules);
    SCOPED_TRACE(testing::PrintToString(rules.arguments()));
    const Outcome small = join(left, right, rules, "--keep-order -S64K");
    EXPECT_TRUE(small.out == expected) << small.err;
    EXPECT_GT(small.stat("partitions"), 0U);
    const Outcome large = join(left, right, rules, round % 2 == 0 ? "--keep-order -S64M" : "-S64M");
    EXPECT_TRUE(round % 2 == 0 ? large.out == expected
                               : sorted_lines(large.out) == sorted_lines(expected));
    EXPECT_EQ(large.stat("spilled_bytes"), 0U);
  }
}

TEST_F(OrderedJoin, KeepsTheOrderOfHotKeysAndLongRows) {
  KeyedRows left = table(300, 50);
  KeyedRows right = table(300, 50);
  for (KeyedRows* rows : {&left, &right}) {
    for (std::size_t i = 0; i < 300; i += 20) {
      const std::size_t size = i == 100 ? 100'000 : i == 200 ? 33'000 : 4000;
      (*rows)[i] = {.person = 77, .value = std::to_string(i) + std::string(size, 'h')};
    }
  }
  for (const std::string how : {"full", "semi"}) {
    const Rules rules{.how = how, .typed = true};
    const Outcome outcome = join(left, right, rules, "--keep-order -S64K");
    EXPECT_TRUE(outcome.out == joined_in_order(left, right, rules));
    EXPECT_EQ(outcome.stat("nested_loop_keys"), how == "full" ? 1U : 0U);
  }
}

TEST_F(OrderedJoin, SpillsNothingIfTheRightTableFits) {
  const KeyedRows left = table(6000, 400);
  const KeyedRows right = table(200, 400);
  for (const std::string how : {"inner", "left", "anti"}) {
    const Rules rules{.how = how, .nulls = true};
    const Outcome outcome = join(left, right, rules, "--keep-order -S128K");
    EXPECT_TRUE(outcome.out == joined_in_order(left, right, rules));
    EXPECT_EQ(outcome.stat("spilled_bytes"), 0U);
  }
}

TEST_F(OrderedJoin, SortsTheRestOnceAChunkGivesTooManyRows) {
  KeyedRows left = table(4000, 400);
  KeyedRows right = table(200, 400);
  right.insert(right.end(), 100, {.person = 999, .value = "hot"});
  for (std::size_t i = 2000; i < 2100; ++i) left[i] = {.person = 999, .value = std::to_string(i)};
  const Rules rules{.how = "left"};
  const Outcome outcome = join(left, right, rules, "--keep-order -S128K");
  EXPECT_TRUE(outcome.out == joined_in_order(left, right, rules));
  EXPECT_EQ(outcome.stat("partitions"), 0U);
  EXPECT_GT(outcome.stat("spilled_bytes"), 0U);
}

TEST(RowSorter, MergesRunsThatAreDividedAmongFiles) {
  using ghj::tables::RowSorter;
  MemoryFileSystem files;
  const common::Workspace workspace{files};
  RowSorter sorter(workspace, {.buffer_bytes = 1 << 20, .merge_bytes = 0});
  RowSorter::RunBuffer& buffer = sorter.new_buffer();
  const auto bytes_of = [](std::uint64_t i) {
    return std::string(i % 50 == 0 ? 40'000 : 9000, static_cast<char>('a' + i % 26));
  };
  common::Random random(3);
  std::vector<RowSorter::SortKey> keys;
  for (std::uint64_t i = 0; i < 2000; ++i) {
    keys.emplace_back(i % 100 == 0 ? RowSorter::kLast : random.below(i + 1), i);
    buffer.add({keys.back(), bytes_of(i)});
  }
  const std::uint64_t first_pass_bytes = sorter.spilled_bytes();
  std::ranges::sort(keys);
  RowSorter::Merge merge(sorter);
  for (const RowSorter::SortKey& key : keys) {
    ASSERT_TRUE(merge.next());
    ASSERT_EQ(merge.entry().key, key);
    ASSERT_TRUE(merge.entry().bytes == bytes_of(key.second));
  }
  EXPECT_FALSE(merge.next());
  EXPECT_GT(sorter.spilled_bytes(), first_pass_bytes);  // It took two passes.
}

TEST_F(OrderedJoin, ValidateNamesTheFirstRepeatBeforeAnyOutput) {
  for (std::size_t round = 0; round < 12; ++round) {
    const Rules rules = random_rules(round);
    const std::string budget = round % 4 < 2 ? " -S64K" : " -S64M";
    const bool on_left = round % 2 == 0;
    const KeyedRows many = table(1500, 3000);
    const auto validate = [&](const KeyedRows& one) {
      return on_left ? join(one, many, rules, "--keep-order --validate 1:m" + budget)
                     : join(many, one, rules, "--keep-order --validate m:1" + budget);
    };

    KeyedRows repeating = table(3000, 3000);
    repeating.insert(repeating.end(), 3, {.value = "no name"});
    KeyedRows distinct;
    std::map<KeyedRow::Key, std::uint64_t> lines;
    std::string cause;
    std::uint64_t line = 2;
    for (const KeyedRow& row : repeating) {
      const auto key = row.key(rules);
      if (!key || lines.emplace(*key, line).second) {
        distinct.push_back(row);
      } else if (cause.empty()) {
        cause = (on_left ? "l: line " : "r: line ") + std::to_string(line) + ": the key '" +
                row.n() + "', '" + row.name(rules.trimmed) + "' is also on line " +
                std::to_string(lines[*key]) + ',';
      }
      line += contains(row.value, "\n") ? 2U : 1U;
    }
    ASSERT_NE(cause, "");
    const Outcome refused = validate(repeating);
    EXPECT_TRUE(fails(refused, 2, cause));
    EXPECT_EQ(refused.out, "");
    EXPECT_TRUE(validate(distinct).out == (on_left ? joined_in_order(distinct, many, rules)
                                                   : joined_in_order(many, distinct, rules)));
  }
}

TEST_F(OrderedJoin, EveryFailedCallIsReported) {
  const TempDir dir;
  std::string left = "k,a\n";
  std::string expected = "k,a,a_right\n";
  for (int key = 40; key > 0; --key) {
    const std::string value = ',' + std::string(2000, 'v');
    left += std::to_string(key) + value + '\n';
    expected.append(std::to_string(key)).append(value).append(value) += '\n';
  }
  const std::string path = dir.write("l", left);
  const Words options = words_of("--on k --keep-order --validate 1:m -S64K --parallel 2");
  EXPECT_TRUE(fail_every_call(ghj::tables::kJoinCommand, Words{path, path} + options) == expected);
}

TEST_F(OrderedJoin, StaysWithinTheBudget) {
  if (SANITIZED) GTEST_SKIP() << "a sanitizer takes memory of its own";
  const TempDir dir;
  const Outcome outcome = shell(
      "numbers 600000 > n; GHJ join n n --on 1:num --no-header --keep-order --validate 1:1 --stats"
      " -S4M --parallel 64 | cmp - n",
      dir);
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_LT(outcome.stat("peak_rss_bytes"), 20U << 20);
}

}  // namespace
}  // namespace test
