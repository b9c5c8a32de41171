#include "tests/extsort/files/AgainstGnu.hpp"

namespace test {
namespace {

std::string first_records(std::string_view text, std::size_t count, char terminator = '\n') {
  std::size_t end = 0;
  for (; count > 0 && end < text.size(); --count) end = text.find(terminator, end) + 1;
  return std::string(text.substr(0, end));
}

TEST(SortLimit, GivesTheStartOfTheWholeResult) {
  const TempDir dir;
  int spilled = 0;
  for (std::uint64_t seed = 0; seed < 12 && !HasFailure(); ++seed) {
    Generator generate(seed);
    const Words options = generate.options();
    const char terminator = std::ranges::count(options, "-z") > 0 ? '\0' : '\n';
    const Words command =
        kSort + options + Words{dir.write("in", generate.lines(6000, terminator))};
    const std::string whole = run(command).out;
    for (const std::size_t limit : {seed, 30 * seed + 20, 600 * seed + 500}) {
      const Words more = generate.limits() + Words{"--stats", "--limit", std::to_string(limit)};
      const Outcome outcome = run(command + more);
      EXPECT_TRUE(outcome.out == first_records(whole, limit, terminator))
          << testing::PrintToString(options + more);
      spilled += outcome.stat("runs") > 0;
    }
  }
  EXPECT_GT(spilled, 2);
}

TEST(SortLimit, SpillsNothingWhileTheLinesFit) {
  // Each line outranks all before it, or none does; and one is longer than a chunk.
  std::string text;
  for (int line = 0; line < 40'000; ++line) text += std::to_string(line / 2) + '\n';
  text += "7777." + std::string(5000, '7') + '\n';
  for (const char* options : {"-n", "-nr", "-nru", "-s -k1.1,1.1"}) {
    const Outcome outcome =
        run(kSort + words_of(options) + words_of("--limit 1000 -S64K --stats"), text);
    EXPECT_TRUE(outcome.out == first_records(run(kSort + words_of(options), text).out, 1000))
        << options;
    EXPECT_EQ(outcome.stat("spilled_bytes"), 0U) << options;
    EXPECT_EQ(outcome.stat("records"), 40'001U);
  }
}

TEST(SortLimit, GivesTheFirstPlainIntegers) {
  common::Random random(2);
  std::string text;
  for (int line = 0; line < 30'000; ++line) text += std::to_string(random.below(20'000)) + '\n';
  for (const char* options : {"-n", "-nru"}) {
    const Words command = kSort + Words{options, "-S64K", "--stats"};
    const std::string whole = run(command, text).out;
    for (const std::size_t limit : {0U, 7U, 5000U, 9000U}) {
      const Outcome outcome = run(command + Words{"--limit", std::to_string(limit)}, text);
      EXPECT_TRUE(outcome.out == first_records(whole, limit)) << options << ' ' << limit;
      EXPECT_EQ(outcome.stat("spilled_bytes") > 0, limit == 9000) << options << ' ' << limit;
    }
  }
}

TEST(SortLimit, CountsRowsBelowTheHeader) {
  const std::string table = "k,v\n2,a\n1,\"b\nb\"\n2,c\n1,d\n";
  EXPECT_EQ(run(kSort + words_of("--by k --limit 3"), table),
            prints("k,v\n1,\"b\nb\"\n1,d\n2,a\n"));
  EXPECT_EQ(run(kSort + words_of("--by k --limit 0"), table), prints("k,v\n"));
  EXPECT_TRUE(fails(run(kSort + words_of("-c --limit 1")), 2, "no --limit"));
}

TEST(SortLimit, EndsAMergeEarly) {
  const TempDir dir;
  const Words files = {dir.write("a", "1\n1\n3\n5\n"), dir.write("b", "1\n2\n4\n")};
  EXPECT_EQ(run(kSort + words_of("-m --limit 4") + files), prints("1\n1\n1\n2\n"));
  EXPECT_EQ(run(kSort + words_of("-mu --limit 3 --batch-size 2") + files + files),
            prints("1\n2\n3\n"));
  EXPECT_EQ(shell("externalMergeSort.exe sort -m --limit 2 <(yes 2>/dev/null)", dir),
            prints("y\ny\n"));
}

}  // namespace
}  // namespace test
