#include <gtest/gtest.h>

#include <functional>

#include "common/bytes/Ascii.hpp"
#include "common/keys/Random.hpp"
#include "ghj/commands/JoinCommand.hpp"
#include "tests/support/FailEveryCall.hpp"

namespace test {
namespace {

const Words kKinds = {"inner", "left", "right", "full", "semi", "anti"};

/// A row of a table with the key columns k1 and k2. `quoted` says how k2 is written.
struct ModelRow {
  std::string k1, k2, value;
  bool quoted = false;

  std::string text() const { return k1 + ',' + k2 + ',' + value; }
  std::string saved() const { return quoted ? k1 + ",\"" + k2 + "\"," + value : text(); }
};
using Model = std::vector<ModelRow>;

std::string csv_of(const Model& rows, const std::string& value_name) {
  std::string text = "k1,k2," + value_name + '\n';
  for (const ModelRow& row : rows) text += row.saved() + '\n';
  return text;
}

/// The lines that SQL gives for each of kKinds, sorted, by nested loops.
std::vector<Words> expected_lines(const Model& left, const Model& right, bool loose) {
  const auto same = [loose](const std::string& a, const std::string& b) {
    return loose ? common::equal_ignoring_case(a, b) : a == b && !a.empty();
  };
  Words pairs, matched, left_alone, left_padded, right_padded;
  std::vector<bool> right_matched(right.size());
  for (const ModelRow& l : left) {
    const std::size_t before = pairs.size();
    for (std::size_t r = 0; r < right.size(); ++r) {
      if (!same(l.k1, right[r].k1) || !same(l.k2, right[r].k2)) continue;
      pairs.push_back(l.text() + ',' + right[r].value);
      right_matched[r] = true;
    }
    (pairs.size() > before ? matched : left_alone).push_back(l.text());
    if (pairs.size() == before) left_padded.push_back(l.text() + ',');
  }
  for (std::size_t r = 0; r < right.size(); ++r) {
    if (!right_matched[r])
      right_padded.push_back(right[r].k1 + ',' + right[r].k2 + ",," + right[r].value);
  }
  pairs.emplace_back("k1,k2,a,b");
  std::vector<Words> results = {pairs,
                                pairs + left_padded,
                                pairs + right_padded,
                                pairs + left_padded + right_padded,
                                matched + Words{"k1,k2,a"},
                                left_alone + Words{"k1,k2,a"}};
  for (Words& lines : results) std::sort(lines.begin(), lines.end());
  return results;
}

class TableJoin : public testing::Test {
 protected:
  /// Rows with one of `keys` keys, or with the key "hot" if they are among the first `hot_rows`.
  Model table(std::size_t rows, std::uint64_t keys, std::size_t hot_rows = 0,
              std::size_t hot_bytes = 0) {
    Model model;
    for (std::size_t i = 0; i < rows; ++i) {
      const std::string value =
          std::to_string(i) + std::string(random_.below(40) == 0 ? 300 : 20, 'v');
      const std::string key =
          std::to_string(random_.below(keys)) + (random_.below(2) ? "abcdefgZ" : "Abcdefgz");
      const std::size_t cut = random_.below(3);
      model.push_back(i < hot_rows ? ModelRow{"hot", std::string(1 + hot_bytes, 'h'), value}
                                   : ModelRow{key.substr(0, cut), key.substr(cut),
                                              '"' + value + R"(,""")", i % 3 == 0});
    }
    return model;
  }

  /// Joins in every kind, from files and pipes, and checks the statistics.
  void expect_like_model(const Model& left, const Model& right, const std::string& budget,
                         const std::function<void(const Outcome&)>& check_stats) {
    dir_.write("l", csv_of(left, "a"));
    dir_.write("r", csv_of(right, "b"));
    for (const bool loose : {false, true}) {
      const std::vector<Words> expected = expected_lines(left, right, loose);
      for (std::size_t kind = 0; kind < kKinds.size(); ++kind) {
        std::string command = "GHJ join --on k1,k2 --stats -S" + budget + " --how " + kKinds[kind];
        command += " --parallel " + std::to_string(1 + random_.below(4));
        command += loose ? " -i --match-empty " : " ";
        command +=
            Words{"l r", "<(cat l) r", "- <(cat r) < l", "<(cat l) <(cat r)"}[random_.below(4)];
        SCOPED_TRACE(command);
        const Outcome outcome = shell(command, dir_);
        ASSERT_TRUE(sorted_lines(outcome.out) == expected[kind]) << outcome.err;
        EXPECT_EQ(outcome.stat("left_rows"), left.size());
        EXPECT_EQ(outcome.stat("right_rows"), right.size());
        EXPECT_EQ(outcome.stat("output_rows"), expected[kind].size() - 1);
        check_stats(outcome);
      }
    }
  }

  Outcome join(const std::string& left, const std::string& right, const std::string& options) {
    dir_.write("l", left);
    dir_.write("r", right);
    return shell("GHJ join l r " + options, dir_);
  }

  common::Random random_{7};
  TempDir dir_;
};

TEST_F(TableJoin, SpillsNothingIfTheSmallerSideFits) {
  const auto in_memory = [](const Outcome& outcome) {
    EXPECT_EQ(outcome.stat("spilled_bytes"), 0U);
  };
  expect_like_model(table(3000, 300), table(100, 300), "64K", in_memory);
  expect_like_model(table(100, 300), table(3000, 300, 1500), "64K", in_memory);
  expect_like_model({}, table(3000, 300), "64K", in_memory);
  expect_like_model(table(20, 5), {}, "1G", in_memory);
}

TEST_F(TableJoin, PartitionsWhatDoesNotFit) {
  expect_like_model(table(4000, 700), table(4500, 700), "128K", [](const Outcome& outcome) {
    EXPECT_EQ(outcome.stat("depth"), 1U);
    EXPECT_LT(outcome.stat("partitions"), 16U);  // Some stayed in memory.
  });
}

TEST_F(TableJoin, PartitionsAgainWhatIsStillTooLarge) {
  Model left = table(600, 200);
  Model right = table(600, 200);
  for (Model* model : {&left, &right}) {
    for (ModelRow& row : *model) row.k2.append(3000, 'w');
  }
  expect_like_model(left, right, "64K",
                    [](const Outcome& outcome) { EXPECT_GE(outcome.stat("depth"), 2U); });
}

TEST_F(TableJoin, TakesAHotKeyOnEitherSide) {
  const auto spills = [](const Outcome& outcome) { EXPECT_GE(outcome.stat("depth"), 1U); };
  expect_like_model(table(2000, 500, 1800, 12), table(3000, 500, 2, 12), "64K", spills);
  expect_like_model(table(3000, 500), table(2000, 500, 1800, 12), "64K", spills);
}

TEST_F(TableJoin, UsesNestedLoopsForAKeyTooLargeOnBothSides) {
  const auto one_loop = [](const Outcome& outcome) {
    EXPECT_EQ(outcome.stat("nested_loop_keys"), 1U);
  };
  expect_like_model(table(300, 90, 30, 4000), table(300, 90, 25, 4000), "64K", one_loop);
  expect_like_model(table(300, 90, 3, 100'000), table(300, 90, 2, 100'000), "64K", one_loop);
}

TEST_F(TableJoin, ThreadsTakeWholePartitionsOfALargeJoin) {
  shell("numbers 400000 > l; tail -n +100001 l > r; numbers 400100 | tail -n 100 >> r", dir_);
  const std::string join = "GHJ join l r --on 1 --no-header --how full --stats --parallel 2 -T . ";
  const std::string in_order = " | externalMergeSort.exe sort -n | cksum";
  const std::string expected = shell("numbers 400100" + in_order, dir_).out;
  const std::string script = join + "-S4M" + in_order;
  for (const char* limit : {"", "ulimit -n 16; "}) {
    const Outcome outcome = shell(limit + script, dir_);
    EXPECT_EQ(outcome.out, expected);
    EXPECT_GT(outcome.stat("partitions"), 16U);
  }
}

TEST_F(TableJoin, ComparesKeysAsTextAfterUnquoting) {
  EXPECT_EQ(
      join("k,a\n007,1\n\"7\",2\n\"x\"\"y\",3\n[,4\n", "k,b\n7,5\nx\"y,6\n{,7\n", "--on k -i").out,
      "k,a,b\n7,2,5\n\"x\"\"y\",3,6\n");
}

TEST_F(TableJoin, TrimsKeysOnlyIfAsked) {
  const std::string left = "k,j,a\n 1,x ,p\n\"2\t\",y,q\n  ,z,r\n3 3,w,s\n";
  const std::string right = "k,j,b\n1 , x,t\n2,y,u\n ,z,v\n 33,w,x\n";
  EXPECT_EQ(sorted_lines(join(left, right, "--on k --how semi --trim").out),
            (Words{" 1,x ,p", "2\t,y,q", "k,j,a"}));
  EXPECT_EQ(sorted_lines(join(left, right, "--on k,j --how right --trim").out),
            (Words{" 1,x ,p,t", ",z,,v", "2\t,y,q,u", "33,w,,x", "k,j,a,b"}));
  EXPECT_EQ(
      join(left, right, "--on k --how semi --t ."),
      (Outcome{
          0, "k,j,a\n",
          "Note: ' 1' on the left and '1 ' on the right do not match, but would with --trim\n"}));
}

TEST_F(TableJoin, NamesColumnsAndUsesTheLeftSeparator) {
  EXPECT_EQ(sorted_lines(join("v;v_right;id\n1;2;a\n", "ref,v,\"w;\"\na,3;4,\"5,6\"\nb;c,,\n",
                              "--left-on id --right-on 1 --how full")
                             .out),
            (Words{"1;2;a;\"3;4\";5,6", ";;\"b;c\";;", "v;v_right;id;v_right_right;\"w;\""}));
  EXPECT_EQ(join("k\n", "k\n\"\"\n", "--on k --how right"), prints("k\n\"\"\n"));
  EXPECT_EQ(join("\"k\"\n\" \"\n5\"\n", "k\n", "--on k --how anti"),
            prints("k\n\" \"\n\"5\"\"\"\n"));
  EXPECT_EQ(join("x,1,2\ny\n", "y,3\nz\n", "--on 1 --no-header --ragged"), prints("y,,,3\n"));
  EXPECT_EQ(join("x,1\n", "", "--on 1 --no-header --how left"), prints("x,1\n"));
}

TEST_F(TableJoin, ReadsTwoFifosOfOneWriter) {
  EXPECT_EQ(
      shell("mkfifo a b; printf 'k,v,v\\n1,2,3\\n' | tee a b >tee.out & GHJ join a b --on k", dir_),
      prints("k,v,v,v_right,v_right_right\n1,2,3,2,3\n"));
}

TEST_F(TableJoin, ShowsAKeyOfEachSideIfNothingMatches) {
  const Outcome outcome = join("k\na\n", "k\na \n", "--on k");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.err, "'a' on the left and 'a ' on the right")) << outcome;
  EXPECT_EQ(join("k\na\n", "k\n", "--on k"), prints("k\n"));
}

TEST_F(TableJoin, NamesWhatIsWrongAndKeepsTheOldOutput) {
  dir_.write("out", "old");
  EXPECT_TRUE(fails(join("k\n", "j\n", "--on k -o out"), 2, "r has no column 'k'"));
  EXPECT_TRUE(fails(join("k\n", "j\n", "--on k"), 2, "give --left-on and --right-on"));
  EXPECT_TRUE(fails(join("k\n", "", "--on k -o out"), 2, "r is empty"));
  EXPECT_TRUE(fails(join("k\n", "k\n", "--left-on k"), 2, "--right-on"));
  EXPECT_TRUE(fails(join("k\n", "k\n", "--on k --how cross"), 2, "full"));
  EXPECT_TRUE(fails(join(csv_of(table(3000, 99), "a"), csv_of(table(4000, 99), "b") + "1,2\n",
                         "--on k1 -S64K -T . -o out"),
                    2, "r: line 4002: the row has 2 fields"));
  EXPECT_TRUE(fails(shell("ulimit -f 20; GHJ join l l --on k2 -S64K -T . -o out", dir_), 2,
                    "cannot write"));
  EXPECT_EQ(shell("ulimit -n 16; GHJ join l l --on k2 -S64K -T . | head -n 1", dir_),
            prints("k1,k2,a,k1_right,a_right\n"));
  EXPECT_EQ(list_directory(dir_.path()), (Words{"l", "out", "r"}));
  EXPECT_EQ(dir_.read("out"), "old");
}

TEST_F(TableJoin, EveryFailedCallIsReportedAndLosesNothing) {
  const Model left = table(800, 900, 4, 20'000);
  const Model right = table(900, 900, 4, 20'000);
  const Words files = {dir_.write("l", csv_of(left, "a")), dir_.write("r", csv_of(right, "b"))};
  const std::string out = fail_every_call(
      ghj::tables::kJoinCommand,
      files + words_of("--on k1,k2 --how full -i --match-empty -S64K --parallel 2"));
  EXPECT_TRUE(sorted_lines(out) == expected_lines(left, right, true)[3]);
}

TEST_F(TableJoin, MemoryStaysWithinTheBudgetUnderSkew) {
  if (SANITIZED) GTEST_SKIP() << "a sanitizer takes memory of its own";
  shell("numbers 2000000 > distinct; head -n 4000000 < <(yes 7) > hot", dir_);
  for (const std::string files : {"hot distinct", "distinct hot", "distinct distinct", "hot hot"}) {
    const Outcome outcome =
        shell("GHJ join " + files +
                  " --on 1 --no-header --how semi --stats -S8M --parallel 64 -o /dev/null",
              dir_);
    EXPECT_GT(outcome.stat("spilled_bytes"), 0U);
    EXPECT_LT(outcome.stat("peak_rss_bytes"), 24U << 20) << files;
  }
  EXPECT_LT(join("k\n1\n", "k\n1\n", "--on k --stats -S2G").stat("peak_rss_bytes"), 16U << 20);
}

}  // namespace
}  // namespace test
