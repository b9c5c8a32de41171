// The less usual options of GNU sort, and running under its name.

#include "tests/extsort/files/AgainstGnu.hpp"
#include "tests/extsort/files/SortScript.hpp"

namespace test {
namespace {

/// The folder has a link named `sort`, and a file `f`.
class SortArguments : public SortScript {
 protected:
  SortArguments() {
    dir_.write("f", "a 2\nb 1\n");
    script("ln -s \"$(command -v externalMergeSort.exe)\" sort");
  }
};

TEST_F(SortArguments, TakesTheRestOfGnuSorts) {
  EXPECT_EQ(script("S +1 -2 f"), prints("b 1\na 2\n"));
  EXPECT_EQ(script("printf 'f\\0./f' | S --files0-from=-"), prints("a 2\na 2\nb 1\nb 1\n"));
  EXPECT_EQ(script("S --batch-size=2 --compress-program=none --sort=n f"), prints("a 2\nb 1\n"));
  EXPECT_EQ(script("S -o x -o x f; cat x"), prints("a 2\nb 1\n"));
  EXPECT_EQ(script("S --parallel=99999999999999999999999 f"), prints("a 2\nb 1\n"));
  EXPECT_TRUE(fails(script("S --sort= f"), 2, "not one of"));
  EXPECT_TRUE(fails(script("S -o x -o y f"), 2, "two different output files"));
  EXPECT_TRUE(fails(script("printf 'f\\0\\0' | S --files0-from=-"), 2, "name 2 is empty"));
  EXPECT_TRUE(fails(script("S -R --random-source=f f"), 2, "f is too short"));
}

TEST_F(SortArguments, IsTheSortCommandThroughALinkOfThatName) {
  EXPECT_EQ(script("printf '3\\n1\\n2\\n' | ./sort"), prints("1\n2\n3\n"));
  EXPECT_EQ(script("cp f sort.txt; ./sort -r sort.txt"), prints("b 1\na 2\n"));
  EXPECT_TRUE(fails(script("./sort cost"), 2, "cost: No such file"));
}

TEST_F(SortArguments, AFileNamedLikeAPositionIsAFileExceptToTheLink) {
  EXPECT_EQ(script("echo c >+1; S f +1; ./sort f +1; ./sort -- +1"),
            prints("a 2\nb 1\nc\nb 1\na 2\nc\n"));
  EXPECT_EQ(script("S f -o +2; cat ./+2"), prints("a 2\nb 1\n"));
}

TEST_F(SortArguments, ShufflesAnewEachTimeWithEqualKeysTogether) {
  EXPECT_NE(script("numbers 50 | S -R").out, script("numbers 50 | S -R").out);
  EXPECT_EQ(script("(numbers 50; numbers 50) | S -R | uniq | S -n"), script("numbers 50"));
}

TEST_F(SortArguments, BatchSizeBoundsEachMerge) {
  const Outcome outcome = script("S -m --batch-size=2 --stats f f f f f | uniq");
  EXPECT_EQ(outcome.out, "a 2\nb 1\n");
  EXPECT_EQ(outcome.stat("passes"), 4U);
}

TEST_F(SortArguments, HelpStartsWithOneScreenOfCommonOptions) {
  const std::string help = script("S --help").out;
  const std::string first = help.substr(0, help.find("\nOptions for "));
  EXPECT_LE(split(first).size(), 24U);
  for (const char* option : {"--key", "--by", "--limit", "--output"})
    EXPECT_TRUE(contains(first, option));
}

TEST_F(AgainstGnu, ReadsTheOldFormsTheSame) {
  const std::string file = dir_.write("in", Generator(3).lines(300, '\n'));
  for (const char* options : {"+1",
                              "+0 -1",
                              "+1 -2 +0r",
                              "+0.2 -0.4",
                              "+1.1b -2.2b",
                              "+1n -3.0",
                              "+2 -0",
                              "+0.1 -0.0 -s",
                              "-k3,3 +1 -2 -k1r",
                              "-t + +1",
                              "+99999999999999999999999",
                              "-k +2,+2",
                              "-y0",
                              "-y 10",
                              "-ry",
                              "--sort=h",
                              "--sort m",
                              "--check=q",
                              "--check=d",
                              "--st --n",
                              "-S1P",
                              "-S15E",
                              "-S0%",
                              "-S200%",
                              "--parallel=100000"}) {
    expect_same(words_of(options) + Words{file}, {});
  }
}

TEST_F(AgainstGnu, ShufflesTheSameFromTheSameSource) {
  const std::string file = dir_.write("in", Generator(4).lines(2000, '\n'));
  const std::string source = "--random-source=" + dir_.write("source", "sixteen bytes are enough");
  for (const char* options :
       {"-R", "--sort=r -r", "-Ru", "-Rfd -s", "-k2,2R -k1,1n", "-RV", "+1R"}) {
    expect_same(words_of(options) + Words{source, file}, {"-S64K"});
  }
}

TEST_F(AgainstGnu, RefusesTheSameMistakesInTheRestOfItsOptions) {
  dir_.write("f", "a\n");
  dir_.write("empty", "");
  dir_.write("dash", "-");
  dir_.write("two", std::string("f\0f\0", 4));
  for (const char* options : {"+1 -2x f",
                              "+1 -2. f",
                              "+1x f",
                              "f -y",
                              "-nR f",
                              "-k1MR f",

                              "-R --random-source=absent f",
                              "--random-source=a --random-source=b f",
                              "--batch-size=1 f",
                              "--batch-size=a f",
                              "--batch-size=99999999999 f",
                              "--compress-program=a --compress-program=b f",
                              "-S1Z f",
                              "-S16E f",
                              "-S1p f",
                              "--files0-from=two f",
                              "--files0-from=absent",
                              "--files0-from=empty",
                              "--files0-from=dash",
                              "-c --files0-from=two",
                              "-o a -o b f"}) {
    EXPECT_EQ(run(Words{"sort"} + words_of(options), "", dir_.path()).status, 2) << options;
    EXPECT_TRUE(fails(run(kSort + words_of(options), "", dir_.path()), 2, "")) << options;
  }
}

}  // namespace
}  // namespace test
