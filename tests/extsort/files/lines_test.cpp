// Compares `sort` on lines with the installed GNU sort.

#include "tests/extsort/files/AgainstGnu.hpp"
#include "tests/support/Terminal.hpp"

namespace test {
namespace {

using namespace std::string_literals;

TEST_F(AgainstGnu, SortsTheSame) {
  int in_memory = 0;
  int many_passes = 0;
  for (std::uint64_t seed = 0; seed < (SANITIZED ? 60 : 150) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Generator generate(seed);
    Words arguments = generate.options();
    for (const std::size_t lines : {std::uint64_t{seed % 10 == 0 ? 25'000U : 1500U}, seed % 3}) {
      arguments.push_back(dir_.write(std::to_string(seed) + '-' + std::to_string(lines),
                                     generate.lines(lines, terminator(arguments))));
    }
    for (int repeat = 0; repeat < 2; ++repeat) {
      const Outcome ours = expect_same(arguments, generate.limits());
      in_memory += ours.stat("spilled_bytes") == 0;
      many_passes += ours.stat("passes") > 2;
    }
  }
  EXPECT_GT(in_memory, 10);
  EXPECT_GT(many_passes, 2);
}

TEST_F(AgainstGnu, MergesAndChecksTheSame) {
  for (std::uint64_t seed = 1000; seed < 1040 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Generator generate(seed);
    const Words options = generate.options();
    Words files;
    for (int file = 0; file < (seed % 8 == 0 ? 40 : 3); ++file) {
      std::string text = generate.lines(200, terminator(options));
      if (seed % 4 != 1) text = run(Words{"sort"} + options, text).out;
      files.push_back(dir_.write(std::to_string(seed) + '-' + std::to_string(file), text));
    }
    expect_same(options + Words{"-m"} + files, generate.limits());
    expect_same(options + Words{"-c", files[0]}, {});
    expect_same(options + Words{"-uC", files[0]}, {});
  }
}

TEST_F(AgainstGnu, SortsPlainIntegersWhateverComesAmongThem) {
  const Words strangers = {"",
                           "-0",
                           "007",
                           "+7",
                           "7 ",
                           "7\r",
                           "-",
                           "7.0",
                           "--7",
                           "1:",
                           "1/",
                           "7\xB7",
                           "1234567890123456789",
                           std::string(9000, '7')};
  const Words options = {"-n",        "-nr",       "-nu",        "-ns",     "-nru",
                         "-r -k1,1n", "-k1nr -k2", "-t7 -k1,1n", "-k1,1.2n"};
  common::Random random(8);
  for (std::size_t round = 0; round < 2 * strangers.size() && !HasFailure(); ++round) {
    const std::size_t count = round == 1 ? 300'000 : 30'000;
    const std::size_t stranger_at = round % 2 == 0 ? count >> random.below(7) : 0;
    std::string text;
    for (std::size_t line = 1; line <= count; ++line) {
      const std::int64_t number = static_cast<std::int64_t>(random.next()) >> random.below(64);
      text += std::to_string(number % 1'000'000'000'000'000'000) + '\n';
      if (line == stranger_at) text += strangers[round / 2] + '\n';
    }
    const Outcome ours = expect_same(
        words_of(options[round % options.size()]) + Words{dir_.write(std::to_string(round), text)},
        {Words{"-S64K", "-S9M", "-S400K"}[round % 3], "--parallel", std::to_string(1 + round % 4)});
    EXPECT_EQ(ours.stat("records"), count + (stranger_at > 0));
  }
}

TEST_F(AgainstGnu, SortsLinesLongerThanTheBudget) {
  std::string text;
  for (std::size_t line = 0; line < 40; ++line) {
    text += std::string(line * 7919 % 23 * 9000, 'a') + std::to_string(line * 31 % 17) + " x\nb\n";
  }
  const std::string file = dir_.write("long", text);
  for (const Words& options : {Words{}, Words{"-ru"}, Words{"-V", "-k2", "-k1,1r"}}) {
    EXPECT_GT(expect_same(options + Words{file}, {"-S64K"}).stat("passes"), 2U);
    expect_same(options + Words{file}, {"-S2M", "--parallel=3"});
  }
}

TEST_F(AgainstGnu, SortsLinesThatShareMuchButForAFewStrays) {
  common::Random random(5);
  const Words words = {"GET /a", "POST /a", "GET /b", "PUT", "", "GET /a/"};
  std::string text;
  for (std::size_t i = 0; i < 6000; ++i) {
    std::string line =
        std::to_string(i % 9) + std::string(i % 9 * 20, 's') + words[random.below(1 + i % 9 % 6)];
    line.append(std::to_string(random.below(3))).append("\t").append(std::to_string(i));
    if (random.below(300) == 0) line[random.below(line.size())] = "az"[random.below(2)];
    if (random.below(300) == 0) line.resize(random.below(line.size()));
    text.append(line) += '\n';
  }
  const std::string file = dir_.write("log", text);
  for (const Words& options :
       {Words{}, Words{"-r"}, Words{"-st\t", "-k1,1r"}, Words{"-ut\t", "-k1,1"}}) {
    expect_same(options + Words{file}, {});
    expect_same(options + Words{file}, {"-S512K"});
  }
}

TEST_F(AgainstGnu, SortsLinesThatEndAmongOthersThatGoOnInZeros) {
  std::string text;
  for (std::size_t line = 0; line < 300; ++line) {
    text.append(line * 37 % 150, '\0').append(line % 7 == 0 ? "x\n" : "\n");
  }
  const std::string file = dir_.write("zeros", text);
  for (const Words& options : {Words{}, Words{"-ru"}}) expect_same(options + Words{file}, {});
}

TEST_F(AgainstGnu, SortsLinesThatDifferEarlyButForAFewStrays) {
  common::Random random(9);
  std::string text;
  for (int line = 0; line < 9000; ++line) {
    std::string key = std::string("start of").substr(0, static_cast<std::size_t>(line / 1000));
    for (int byte = 0; byte < 6; ++byte) key += static_cast<char>(11 + random.below(245));
    if (random.below(900) == 0) key.resize(random.below(key.size()));
    text.append(key) += '\n';
    for (auto ties = random.below(40) == 0 ? random.below(9) : 0; ties > 0; --ties) {
      text.append(key).append(random.below(3), '\0').append(random.below(2), 'x') += '\n';
    }
  }
  const std::string file = dir_.write("hashes", text);
  for (const Words& options : {Words{}, Words{"-ru"}})
    expect_same(options + Words{file}, {"-S300K"});
}

TEST_F(AgainstGnu, FindsFieldsFarIntoALine) {
  common::Random random(6);
  std::string text;
  for (int line = 0; line < 1500; ++line) {
    for (auto size = random.below(200); size > 0; --size) text += "ab12 \t,,"[random.below(8)];
    text += '\n';
  }
  const std::string file = dir_.write("wide", text);
  for (const char* options : {"-k12,12", "-k25,31 -k2b,2", "-t, -k16,17n -k33", "-bk30.2,34.1"}) {
    expect_same(words_of(options) + Words{file}, {});
  }
}

TEST_F(AgainstGnu, CountsRepeatsOnManyThreads) {
  common::Random random(7);
  std::string text;
  for (int line = 0; line < 60'000; ++line) {
    const std::uint64_t word = random.below(1 + random.below(line < 40'000 ? 300 : 30'000));
    text.append(word % 23, 'w').append(std::to_string(word)).append(line % 2 == 0 ? " a\n" : "\n");
  }
  const std::string file = dir_.write("words", text);
  for (const char* options : {"-r", "-u", "-uk1,1", "-fk1,1"}) {
    expect_same({options, file}, {"-S200K", "--parallel=4"});
  }
}

TEST_F(AgainstGnu, TakesLongOptionsAndRefusesTheSameMistakes) {
  const std::string file = dir_.write("in", "b:2K\nnan:1M\na:10\n-inf:\nB:2k\n");
  for (const char* options :
       {"--field-separator=: --key=2 --human-numeric-sort --stable", "--general-numeric-sort",
        "--sort=version --reverse", "--ignore-case --uniq", "-k99999999999999999999999",
        "--check=quiet", "-S 1 --buffer-size=10%"}) {
    expect_same(words_of(options) + Words{file}, {});
  }
  for (const char* options : {"-k0", "-k1.0", "-k1,0", "-k1x", "-k,1", "-nM", "-k1dn", "-tab",
                              "-t, -t:", "-c -C", "-c -o x", "-Sx", "--parallel=0"}) {
    EXPECT_EQ(run(Words{"sort"} + words_of(options) + Words{file}).status, 2) << options;
    EXPECT_TRUE(fails(run(kSort + words_of(options) + Words{file}), 2, "")) << options;
  }
}

TEST(SortLines, RefusesByNameWhatItLacks) {
  EXPECT_TRUE(fails(run(kSort + Words{"--debug"}), 2, "--debug: this option of GNU sort"));
  EXPECT_TRUE(fails(run(kSort + Words{"--ragged"}), 2, "--by"));
}

TEST(SortLines, EscapesTheLineThatIsOutOfOrder) {
  EXPECT_EQ(run(kSort + Words{"-c"}, "z\na\033[2J\tb\xC2\x9B\n"),
            (Outcome{1, "", "sort: -:2: disorder: a\\x1b[2J\tb\\xc2\\x9b\n"}));
}

TEST(SortLines, KeepsBytesUnlessAnEncodingIsNamed) {
  const std::string utf16 =
      "\xFF\xFE"
      "b\0\r\0\n\0\xE9\0\r\0\n\0a\0"s;
  EXPECT_TRUE(contains(run(kSort, utf16).err, "--encoding UTF-16LE"));
  EXPECT_EQ(run(kSort + Words{"--encoding=UTF-16LE"}, utf16), prints("a\nb\né\n"));
  EXPECT_EQ(run(kSort,
                "\xEF\xBB\xBF"
                "a\r\n\nb\xE9"),
            prints("\nb\xE9\n\xEF\xBB\xBF"
                   "a\r\n"));
}

TEST(SortLines, PointsToByWhenATableIsSortedAsLinesAtATerminal) {
  const TempDir dir;
  const Words command = kSort + Words{dir.write("t.csv", "name\nada\n")};
  EXPECT_EQ(run(command), prints("ada\nname\n"));
  EXPECT_TRUE(Terminal(command).shows("--by COL sorts it as a table"));
}

TEST(SortLines, SaysWhenAMergedInputWasNotSorted) {
  EXPECT_TRUE(contains(run(kSort + Words{"-m"}, "b\na\n").err, "not sorted"));
}

}  // namespace
}  // namespace test
