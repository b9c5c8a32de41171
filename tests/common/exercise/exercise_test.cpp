// The three `exercise` commands, as their users run them.

#include <gtest/gtest.h>

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tests/support/Assertions.hpp"
#include "tests/support/Process.hpp"

namespace test {
namespace {

Words pieces_of(const std::string& text, std::string_view separator) {
  Words pieces;
  for (std::size_t begin = 0, end = 0; end != std::string::npos; begin = end + separator.size()) {
    end = text.find(separator, begin);
    pieces.push_back(text.substr(begin, end - begin));
  }
  return pieces;
}

std::size_t occurrences(const std::string& text, std::string_view part) {
  return pieces_of(text, part).size() - 1;
}

std::string text_between(const std::string& text, std::string_view start, std::string_view end) {
  return pieces_of(pieces_of(text, start).at(1), end).at(0);
}

/// A problem with its key.
struct Solved {
  std::string statement;
  std::string result;
  std::string steps;
  std::string command;

  /// What the course program prints.
  std::string output() const { return text_between(result, "```text\n", "```"); }
  std::size_t option(const std::string& name) const {
    return std::stoul(text_between(command, name + ' ', " "));
  }
  Words input() const { return words_of(text_between(command, "echo ", " |")); }
};

/// `command` is a program and the options for its `exercise`.
Outcome run_exercise(const std::string& command, const std::string& directory = ".") {
  Words words = words_of(command);
  words.insert(words.begin() + 1, "exercise");
  return run(words, "", directory);
}

std::vector<Solved> solved_set(const std::string& command) {
  const Outcome outcome = run_exercise(command + " --answers -");
  EXPECT_EQ(outcome, prints(outcome.out)) << command;
  const Words halves = pieces_of(outcome.out, "\n# Answers: ");
  const Words sheets = pieces_of(halves.at(0), "\n## Problem ");
  const Words keys = pieces_of(halves.at(1), "\n## Problem ");
  std::vector<Solved> set;
  for (std::size_t i = 1; i < sheets.size(); ++i) {
    set.push_back({sheets[i].substr(sheets[i].find('\n')),
                   text_between(keys.at(i), "### Result\n", "### Steps"),
                   text_between(keys[i], "### Steps\n\n```text\n", "```"),
                   text_between(keys[i], "```sh\n", "\n```")});
  }
  return set;
}

// Each of these checks the event of a problem, and returns its hardness.

using Counts = std::vector<std::size_t>;

Counts check_linear(const Solved& solved) {
  std::string script = "print";
  for (const std::string& token : solved.input()) script += ' ' + token + " print";
  const Words pictures =
      pieces_of(run(words_of(pieces_of(solved.command, " | ").at(1)), script).out, "Level");
  bool has_event = false;
  for (std::size_t i = 2; i < pictures.size(); ++i) {
    has_event |= split(pictures[i]).size() > split(pictures[i - 1]).size() &&
                 !contains(text_between(pictures[i - 1], "-->", "\n"), "||");
  }
  EXPECT_TRUE(has_event) << solved.command;
  return {solved.input().size(), occurrences(pictures.back(), "\n")};
}

Counts check_extendible(const Solved& solved) {
  const std::size_t slots = std::stoul(text_between(solved.output(), "slots ", "\n"));
  EXPECT_GT(slots, solved.option("--buckets")) << solved.command;
  return {solved.input().size(), slots, occurrences(solved.output(), "same as")};
}

Counts check_static(const Solved& solved) {
  EXPECT_TRUE(contains(solved.output(), "||")) << solved.command;
  return {solved.input().size(), occurrences(solved.output(), "||")};
}

Counts check_search_cost(const Solved& solved) {
  EXPECT_GT(std::stod(text_between(solved.output(), "pages_per_search: ", "\n")), 1);
  return {solved.input().size(), std::stoul(text_between(solved.output(), "buckets: ", "\n"))};
}

Counts check_sort(const Solved& solved) {
  const char* pass = contains(solved.command, "--pass0 pages") ? "- Pass 1" : "- Pass 0";
  const Words runs = pieces_of(text_between(solved.result, pass, "\n"), ";");
  EXPECT_LT(occurrences(runs.back(), "["), occurrences(runs.front(), "[")) << solved.command;
  return {solved.input().size(), runs.size(), occurrences(solved.output(), "-->pass")};
}

Counts check_sort_cost(const Solved& solved) {
  const char* pass = contains(solved.command, "--pass0 pages") ? "pass 1" : "pass 0";
  const std::string runs = text_between(solved.steps, pass, ";");
  EXPECT_LT(std::stoul(text_between(runs, "the last of ", ";")),
            std::stoul(text_between(runs, "runs of ", " ")));
  return {occurrences(solved.result, "- Pass")};
}

Counts check_join(const Solved& solved) {
  Words left;
  for (const std::string& line : split(solved.output())) {
    if (contains(line, "data=r")) left.push_back(line);
  }
  EXPECT_EQ(std::set(left.begin(), left.end()).size(), left.size() - 1) << solved.command;
  return {occurrences(solved.statement, "("), left.size()};
}

Counts check_join_cost(const Solved& solved) {
  EXPECT_NE(solved.option("--r-pages") % solved.option("--frames"), 0U) << solved.command;
  Counts passes;
  for (const char* count : {"* 2 passes", "* 3 passes", "* 4 passes"}) {
    passes.push_back(occurrences(solved.result, count));
  }
  return passes;
}

struct ExerciseVariant {
  const char* command;
  Counts (*check)(const Solved&);
  const char* stated;  ///< What the options put into the problem.
};

constexpr ExerciseVariant kExerciseVariants[] = {
    {"linhash.exe", check_linear, "lands on an overflow page"},
    {"linhash.exe --split new-page --buckets 3", check_linear, "adds an overflow page"},
    {"linhash.exe --split load:0.85 --binary-keys", check_linear, "strictly above 0.85."},
    {"linhash.exe --split every:4 --string-keys", check_linear, "a multiple of 4"},
    {"linhash.exe --scheme extendible --buckets 1", check_extendible, "last (least"},
    {"linhash.exe --scheme extendible --bits high", check_extendible, "k mod 64"},
    {"linhash.exe --scheme extendible --bits high --binary-keys --hash-bits 4", check_extendible,
     "its last 4 bits"},
    {"linhash.exe --scheme static --buckets 5 --bucket-size 3", check_static, "h(k) mod 5"},
    {"linhash.exe --kind cost", check_search_cost, "on average"},
    {"linhash.exe --kind cost --scheme extendible", check_search_cost, "k mod 8"},
    {"externalMergeSort.exe --format starter", check_sort, "-->pass 0"},
    {"externalMergeSort.exe --pass0 runs --fan-in 2 --words", check_sort, "groups of 2"},
    {"externalMergeSort.exe --pass0 replacement --stats", check_sort, "set of 4 values"},
    {"externalMergeSort.exe --kind cost", check_sort_cost, "each page alone"},
    {"externalMergeSort.exe --kind cost --pass0 runs --buffers 9 --fan-in 4 --tuples-per-page 30",
     check_sort_cost, "30 to a page"},
    {"externalMergeSort.exe --kind cost --pass0 replacement --buffers 7", check_sort_cost,
     "runs of 10 pages"},
    {"externalMergeSort.exe --kind cost --fan-in 8", check_sort_cost, "groups of 8"},
    {"externalMergeSort.exe --kind cost --buffers 2 --fan-in 2", check_sort_cost, "2 buffer pages"},
    {"GHJ --stats", check_join, "key mod 3"},
    {"GHJ --algorithm bnlj --records-per-page 4", check_join, "blocks of 2 pages"},
    {"GHJ --algorithm smj --frames 3", check_join, "3 pages at a time"},
    {"GHJ --kind cost", check_join_cost, "Grace hash join"},
    {"GHJ --kind cost --algorithm smj", check_join_cost, "runs of R and S together"},
    {"GHJ --kind cost --algorithm bnlj --records-per-page 40", check_join_cost, "S as the outer"},
};

void check_command_gives_key(const Solved& solved, const TempDir& dir) {
  const Outcome outcome = shell(solved.command, dir);
  EXPECT_EQ(outcome.status, 0) << solved.command;
  if (contains(solved.command, " cost ")) {
    for (const std::string& step : split(solved.steps)) {
      EXPECT_TRUE(contains(outcome.out, step)) << solved.command << '\n' << step;
    }
  } else {
    EXPECT_EQ(outcome.err, solved.steps) << solved.command;
    EXPECT_TRUE(!outcome.out.empty() && solved.output().starts_with(outcome.out)) << outcome;
  }
}

TEST(Exercise, ProblemsDifferHaveTheirEventAreEquallyHardAndMatchTheirCommand) {
  constexpr std::size_t kSets = 2;
  const TempDir dir;
  int seed = 0;
  for (const auto& [command, check, stated] : kExerciseVariants) {
    SCOPED_TRACE(command);
    std::set<Counts> hardnesses;
    for (std::size_t number = 0; number < kSets; ++number) {
      const std::vector<Solved> set =
          solved_set(command + (" --count 4 --seed " + std::to_string(++seed)));
      std::set<std::string> statements;
      for (const Solved& solved : set) {
        EXPECT_TRUE(contains(solved.statement, stated)) << solved.statement;
        statements.insert(solved.statement);
        hardnesses.insert(check(solved));
      }
      ASSERT_EQ(statements.size(), 4U);
      if (number % 2 == 0) check_command_gives_key(set.back(), dir);
    }
    EXPECT_EQ(hardnesses.size(), 1U);
  }
  EXPECT_EQ(list_directory(dir.path()), Words());
}

// These were worked out from the problems' text alone.
TEST(Exercise, TheKeyHasTheRightAnswers) {
  const std::pair<const char*, const char*> answers[] = {
      {"linhash.exe", "57: bucket 0 splits.\n- 66: bucket 1 splits.\n- 94: bucket 2 splits.\n"},
      {"linhash.exe --scheme extendible --bits high",
       "- 70: the directory doubles to global depth 4"},
      {"linhash.exe --split load:0.75 --buckets 3 --kind cost", "pages_per_search: 1.111\n"},
      {"externalMergeSort.exe --pass0 replacement", "3 runs: [30 53] [67 85] [87]; [1 4] [17 24]"},
      {"externalMergeSort.exe --kind cost", "(b) 4 passes.\n\n(c) 7696 I/Os."},
      {"GHJ --stats", "(20 r3) with (20 s1); (41 r1) with (41 s8).\n\n(d) 15 reads and 12 writes."},
      {"GHJ --algorithm bnlj", "11 with R and 10 with S. S is chosen, and has 2 blocks."},
      {"GHJ --algorithm smj --frames 3 --stats", "18 reads and 15 writes."},
      {"GHJ --kind cost", "(b) 7427 I/Os"},
  };
  for (const auto& [command, answer] : answers) {
    const std::string result = solved_set(command + std::string(" --seed 1")).at(0).result;
    EXPECT_TRUE(contains(result, answer)) << command << '\n' << result;
  }
}

TEST(Exercise, ASeedGivesTheSameBytesEverywhere) {
  for (const std::string program : {"linhash.exe", "externalMergeSort.exe", "GHJ"}) {
    std::string sheets;
    for (const char* kind : {"trace", "cost"}) {
      sheets += run_exercise(program + " --seed 1 --kind " + kind).out;
    }
    const std::string name = program.substr(0, program.find('.'));
    EXPECT_EQ(sheets, read_file(source_path("tests/golden/exercise/" + name + ".md")));
  }
}

TEST(Exercise, TheFirstProblemIsTheSameForAnyCountAndOnThePage) {
  for (const std::string program : {"linhash.exe", "externalMergeSort.exe", "GHJ"}) {
    const TempDir dir;
    const std::string alone = run_exercise(program).out;
    const std::string seeded = program + " --seed " + text_between(alone, "(seed ", ")");
    const Outcome set = run_exercise(seeded + " --count 30 --html a.html --answers k", dir.path());
    EXPECT_TRUE(set.out.starts_with(alone)) << seeded;
    EXPECT_EQ(occurrences(dir.read("k"), "## Problem "), 30U);

    shell(text_between(dir.read("k"), "```sh\n", "\n") + " --html b.html", dir);
    const Words around_mode = pieces_of(dir.read("b.html"), "<body data-mode=\"watch\"");
    EXPECT_TRUE(pieces_of(dir.read("a.html"), "<body data-mode=\"practice\"") == around_mode)
        << seeded;
  }
}

TEST(Exercise, WritingThePageShowsNoAnswer) {
  for (const std::string program : {"linhash.exe", "externalMergeSort.exe", "GHJ"}) {
    const TempDir dir;
    EXPECT_EQ(run_exercise(program + " --stats --html a.html", dir.path()).err, "");
  }
}

TEST(Exercise, AnImpossibleWishGetsItsReasonAndNothingElse) {
  const TempDir dir;
  dir.write("notes.txt", "mine");
  ASSERT_EQ(run(words_of("linhash.exe index create i.idx"), "", dir.path()).status, 0);
  const std::pair<const char*, const char*> refusals[] = {
      {"externalMergeSort.exe --kind cost --buffers 4 --count 900", "different problems"},
      {"GHJ --count 1000000", "--count"},
      {"linhash.exe --split every:50", "did not overflow"},
      {"linhash.exe --buckets 100", "lower --buckets"},
      {"linhash.exe --start notes.txt", "empty index"},
      {"externalMergeSort.exe --buffers 50", "too many to sort by hand"},
      {"externalMergeSort.exe --kind cost --buffers 4 --fan-in 5", "fan-in"},
      {"externalMergeSort.exe --kind cost --words", "only sizes"},
      {"GHJ --hash murmur", "by hand"},
      {"GHJ --records-per-page 3", "even"},
      {"GHJ --frames 2", "one frame is for output"},
      {"GHJ --explain", "--answers"},
      {"GHJ --kind cost --html a.html --answers k", "only sizes"},
      {"GHJ --html a.html --answers i.idx", "is an index"},
      {"GHJ --html a.html --answers none/k", "cannot create"},
      {"GHJ --html notes.txt --answers k", "would overwrite"},
      {"GHJ --html k --answers k", "a file of its own"},
      {"GHJ --html k --answers ./k", "a file of its own"},
  };
  for (const auto& [command, cause] : refusals) {
    const Outcome outcome = run_exercise(command, dir.path());
    EXPECT_TRUE(fails(outcome, 2, cause)) << command;
    EXPECT_EQ(outcome.out, "") << command;
  }
  EXPECT_EQ(list_directory(dir.path()), (Words{"i.idx", "notes.txt"}));
  EXPECT_EQ(dir.read("notes.txt"), "mine");
  EXPECT_EQ(run_exercise("GHJ --seed 1 --answers /dev/stdout"),
            run_exercise("GHJ --seed 1 --answers -"));
  EXPECT_TRUE(fails(shell("GHJ exercise --answers k > k", dir), 2, "standard output"));
}

}  // namespace
}  // namespace test
