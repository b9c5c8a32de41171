// --explain and --html, through the real programs. tests/viewer has the tests that need a browser.

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/common/trace/Lines.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/Golden.hpp"
#include "tests/support/Numbers.hpp"
#include "tests/support/Terminal.hpp"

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
      const Outcome outcome = run(command, is_join ? "" : golden.read(".in"),
                                  source_path("tests/golden/" + golden.folder));
      EXPECT_EQ(outcome.out, golden.read(".out"));
      if (golden.name == "widest_labels") continue;  // It has too many buckets to draw.
      EXPECT_EQ(outcome.status, 0);
      EXPECT_EQ(lines_with(dir.read("page"), R"({"op":"step")"), split(outcome.err).size());
    }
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

TEST(Html, TellsAPersonWhereThePageIsAndThatItHasNoSort) {
  const TempDir dir;
  const std::string command = "echo 2 1 | externalMergeSort.exe --html run.html";
  Terminal terminal({"bash", "-c", "cd " + dir.path() + "; " + command});
  EXPECT_TRUE(terminal.shows("no sort or print command"));
  EXPECT_TRUE(terminal.shows("wrote run.html; open it in a browser"));
  EXPECT_EQ(shell(command, dir), prints(""));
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
