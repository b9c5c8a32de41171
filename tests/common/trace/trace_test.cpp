// --explain and --html, through the real programs. tests/viewer has the tests that need a browser.

#include <gtest/gtest.h>

#include <algorithm>

#include "common/trace/Phrases.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/Golden.hpp"
#include "tests/support/Numbers.hpp"

namespace test {
namespace {

/// How the pages of the first release start.
const std::string kReleasedPage = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>disktrio</title>
<style>
)";

std::size_t lines_with(const std::string& text, std::string_view part) {
  const Words lines = split(text);
  return static_cast<std::size_t>(
      std::ranges::count_if(lines, [part](const auto& line) { return contains(line, part); }));
}

TEST(Trace, LeavesEveryGoldenOutputAsItIs) {
  const TempDir dir;
  for (const auto& [folder, program] : {std::pair{"linhash", "linhash.exe"},
                                        {"extsort", "externalMergeSort.exe"},
                                        {"ghj", "GHJ"}}) {
    for (const GoldenCase& golden : golden_cases(folder)) {
      SCOPED_TRACE(golden.path(""));
      const bool is_join = golden.folder == "ghj";
      const Words files = is_join ? Words{golden.path(".left"), golden.path(".right")} : Words{};
      const Words command =
          Words{program, "--explain", "--html", dir.path("page")} + golden.arguments() + files;
      const Outcome outcome = run(command, is_join ? "" : golden.read(".in"));
      EXPECT_EQ(outcome.out, golden.read(".out"));
      if (golden.name == "widest_labels") continue;  // It has too many buckets to draw.
      EXPECT_EQ(outcome.status, 0);
      EXPECT_EQ(lines_with(dir.read("page"), R"({"op":"step")"), split(outcome.err).size());
    }
  }
}

TEST(Explain, TellsEachStepOfASortInOrderWithItsOutput) {
  EXPECT_EQ(shell("echo 3 1 2 sort | externalMergeSort.exe --explain 2>&1", TempDir()),
            prints(R"(Sort 3 values on 2 pages, with B = 4 buffer pages.
Pass 0 sorts 1 page at a time, which makes 2 runs.
Read page 0 [3 1] into buffer page 0.
Sort the buffer: [1 3].
Write buffer page 0 [1 3] to page 0, which completes run 0.
Read page 1 [2] into buffer page 0.
Sort the buffer: [2].
Write buffer page 0 [2] to page 1, which completes run 1.
-->pass0
| 1 3 | 2 |
Pass 1 merges 2 runs, up to B - 1 = 3 at a time, into 1 run.
Merge runs 0 and 1 (pages 0 and 1) into run 0 of pass 1.
Read page 0 [1 3] of run 0 into buffer page 0.
Read page 1 [2] of run 1 into buffer page 1.
1 is the least value left in the input pages: move it from buffer page 0 to the output page.
2 is the least value left in the input pages: move it from buffer page 1 to the output page.
Write the output page [1 2] to page 0 of run 0.
3 is the least value left in the input pages: move it from buffer page 0 to the output page.
Write the output page [3] to page 1, which completes run 0.
-->pass1
| 1 2 | 3 |
Sorted in 2 passes over 2 pages: 4 reads + 4 writes = 8 I/Os.
)"));
}

TEST(Explain, TellsEveryReadWriteAndMatchOfAJoinThatOverflows) {
  const TempDir dir;
  const std::string relation = dir.write("r", scattered_numbers(40) + "0 a\n0 b\n0 c\n0 d\n0 e\n");
  const Outcome outcome = run(words_of("GHJ --explain --stats --records-per-page 4 --mem-pages 4") +
                              Words{relation, relation});
  EXPECT_EQ(lines_with(outcome.err, "Read page ") + lines_with(outcome.err, "Read the parked"),
            outcome.stat("reads"));
  EXPECT_EQ(lines_with(outcome.err, " disk page "), outcome.stat("writes"));
  EXPECT_EQ(lines_with(outcome.err, "Match: "), 40U + 5 * 5);
  for (const char* sentence :
       {"Deal (0 a): h1 mod 3 = 959926 mod 3 = 1, so it goes to bucket 1.",
        "Deal (0 a): h1 div 3 mod 3 = 959926 div 3 mod 3 = 1, so it goes to bucket 1.1.",
        "Build (0 a): h2 mod 2 = 17639 mod 2 = 1, so it goes to hash page 1.",
        "on a tie the right one is the build side", "so partition it again", "park the output page",
        "use block nested loops", "Empty the hash table for block 2"}) {
    EXPECT_TRUE(contains(outcome.err, sentence)) << sentence;
  }
}

TEST(Html, KeepsUsersTextOutOfTheMarkup) {
  const TempDir dir;
  const Words command{"linhash.exe", "--string-keys", "--html", dir.path("page")};
  const auto markup_for = [&](const std::string& keys) {
    EXPECT_EQ(run(command, keys), prints(""));
    return std::ranges::count(dir.read("page"), '<');
  };
  EXPECT_EQ(markup_for("</script><script>alert(1)</script> <!-- \"\\"), markup_for("plain"));
}

TEST(Html, RefusesARunThatIsTooLargeAndKeepsTheOldPage) {
  const TempDir dir;
  dir.write("400", scattered_numbers(400));
  dir.write("401", scattered_numbers(401));
  dir.write("page", kReleasedPage);
  for (const auto& [command, limit] : std::vector<std::pair<std::string, std::string>>{
           {"(cat 401; echo print) | linhash.exe", "400 keys"},
           {"echo print | linhash.exe --buckets 128", "64 buckets"},
           {"(cat 401; echo sort) | externalMergeSort.exe", "400 values"},
           {"echo 1 sort | externalMergeSort.exe --mem-size 1M", "64 buffer pages"},
           {"(cat 400; echo sort sort) | externalMergeSort.exe", "5000 steps"},
           {"GHJ 400 400", "400 records"},
           {"GHJ /dev/null /dev/null --mem-pages 65", "64 pages of memory"}}) {
    const Outcome outcome = shell(command + " --html page", dir);
    EXPECT_TRUE(fails(outcome, 1, "takes at most " + limit));
    EXPECT_EQ(outcome.out, shell(command, dir).out);
    EXPECT_EQ(dir.read("page"), kReleasedPage);
  }
  EXPECT_EQ(shell("linhash.exe --html page < 400", dir), prints(""));
}

TEST(Html, NeverReplacesAnInputEvenIfItIsAPageOrEmpty) {
  const TempDir dir;
  for (const std::string& input : {std::string("1 2\n"), kReleasedPage, std::string()}) {
    dir.write("in", input);
    for (const char* command :
         {"GHJ /dev/null in --html ./in", "externalMergeSort.exe --html in < in"}) {
      EXPECT_TRUE(fails(shell(command, dir), 1, "would overwrite an input")) << command;
      EXPECT_EQ(dir.read("in"), input);
    }
  }
}

TEST(Html, ReplacesOnlyItsOwnPageOrAnEmptyFile) {
  const TempDir dir;
  const Words command{"linhash.exe", "--html", dir.path("page.html")};
  for (const std::string& other :
       {std::string("x,y\n"), std::string(4096, '\0'),
        std::string("<!DOCTYPE html>\n<title>disktrio</title>\n"), kReleasedPage.substr(0, 40)}) {
    dir.write("page.html", other);
    EXPECT_TRUE(fails(run(command, "1"), 1, "a file that --html did not write"));
    EXPECT_EQ(dir.read("page.html"), other);
  }
  for (const std::string& old : {std::string(), kReleasedPage}) {
    dir.write("page.html", old);
    for (const std::string key : {"4711", "4712"}) {
      EXPECT_EQ(run(command, key), prints(""));
      EXPECT_TRUE(contains(dir.read("page.html"), "Insert " + key));
    }
  }
}

TEST(Html, GoesToADeviceOrAPipe) {
  EXPECT_EQ(shell("linhash.exe --html /dev/null && mkfifo pipe &&"
                  " { linhash.exe --html pipe < /dev/null & grep -c '^</html>' pipe; } &&"
                  " linhash.exe --html /dev/stdout | grep -c '^</html>'",
                  TempDir()),
            prints("1\n1\n"));
}

TEST(Explain, EscapesTheControlCharactersOfKeys) {
  const TempDir dir;
  const std::string key = "a\x1B[2J\x07\xC2\x9B";
  dir.write("keys", key + " " + key + "1 " + key + "2\n");
  for (const std::string command :
       {"linhash.exe --string-keys --buckets 1 < keys", "GHJ keys keys"}) {
    const std::string told = shell(command + " --explain", dir).err;
    EXPECT_TRUE(contains(told, R"(a\x1b[2J\x07\xc2\x9b)")) << told;
    EXPECT_EQ(told.find_first_of("\x1B\x07\x9B"), std::string::npos) << told;
  }
}

TEST(Html, SaysWhyItCannotWriteThePage) {
  EXPECT_TRUE(fails(run({"linhash.exe", "--html", "/absent/page"}, "print"), 1, "/absent/page"));
  EXPECT_TRUE(fails(shell("ulimit -f 1; linhash.exe --html page", TempDir()), 1, "too large"));
  EXPECT_TRUE(fails(run({"linhash.exe", "--html", "--explain"}), 1, "not the name of a file"));
  EXPECT_EQ(shell("make_full f; linhash.exe --explain 2>>f", TempDir()).status, 1);
}

TEST(Html, IsWholeThoughNobodyReadsTheOutput) {
  const TempDir dir;
  EXPECT_EQ(shell("(yes print | head -n 50000 || true; echo 4711) |"
                  " linhash.exe --explain --html page 2>&1 | true",
                  dir),
            prints(""));
  EXPECT_TRUE(contains(dir.read("page"), "Insert 4711"));
}

}  // namespace
}  // namespace test
