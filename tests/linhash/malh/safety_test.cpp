// Bad input, damage, failed calls, crashes, and other processes.

#include "common/bytes/Bytes.hpp"
#include "tests/linhash/malh/Malh.hpp"
#include "tests/support/Terminal.hpp"
#include "tests/support/Transactions.hpp"

namespace test {
namespace {

using linhash::malh::kMalhCommand;

/// Long enough for chains of several pages.
std::string tuples(int first, int end) {
  std::string lines;
  for (int id = first; id < end; ++id) {
    lines += std::to_string(id) + ",k" + std::to_string(id % 5) + ',' + std::string(50, 'x') + '\n';
  }
  return lines;
}

class MalhSafety : public Malh {
 protected:
  void SetUp() override {
    create(3, 2, "0,0:1,0:0,1:1,1");
    insert(tuples(0, 300));
    whole_ = contents();
  }

  void reset_with_word(const std::string& file, std::size_t offset, std::uint32_t word) {
    Contents changed = whole_;
    common::store(&changed[file].at(offset), word);
    reset(changed);
  }

  /// Every command that reads the whole relation refuses it.
  void expect_refused(std::string_view cause) {
    for (const char* command : {"select R ?,?,?", "stats R", "dump R"}) {
      EXPECT_TRUE(fails(malh(words_of(command)), 1, cause)) << command;
    }
  }

  std::vector<Transaction> transactions() const {
    const Words reader = {"stats", "R"};
    return {{kMalhCommand, {}, words_of("create R 3 40 0,0 --cache 0"), "", reader},
            {kMalhCommand, whole_, words_of("insert R"), "1,a,b", reader},
            {kMalhCommand, whole_, words_of("insert R --cache 0"), tuples(300, 600), reader}};
  }

  Contents whole_;
};

TEST_F(MalhSafety, ABadLineIsNamedAndChangesNothing) {
  const std::vector<std::pair<std::string, std::string>> lines = {
      {"1,a", "is 2, not 3"},
      {"1,a,b,c", "is 4, not 3"},
      {"1,?,b", "has a '?'"},
      {"1,a,why?", "has a '?'"},
      {std::string("1,a,b\0c", 7), "has a NUL"},
      {"1,a," + std::string(1007, 'b'), "has 1011 bytes"}};
  for (const auto& [line, cause] : lines) {
    const Outcome outcome =
        malh(words_of("insert R --cache 0"), tuples(0, 500) + '\n' + line + "\n2,c,d\n");
    EXPECT_TRUE(fails(outcome, 1, "standard input: line 502: "));
    EXPECT_TRUE(contains(outcome.err, cause)) << outcome.err;
    EXPECT_EQ(outcome.out, "");
    EXPECT_TRUE(contents() == whole_);
  }
}

TEST_F(MalhSafety, ReadsTextAsPeopleSaveIt) {
  const std::string clean = "1,\"a\", b \n2,é,\n";
  create(3, 1, "");
  const Contents empty = contents();
  insert(clean);
  const Contents expected = contents();
  EXPECT_EQ(malh({"select", "R", "?,\"a\", b "}), prints("1,\"a\", b \n"));
  EXPECT_EQ(malh({"select", "R", "?,?,"}), prints("2,é,\n"));
  EXPECT_EQ(malh({"select", "R", "?,?x,?"}), prints(""));

  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string("1,\"a\", b \r\n2,\xE9,\r\n")) utf16 += {c, '\0'};
  for (const std::string& text :
       {utf16, "\xEF\xBB\xBF" + clean, std::string("\n1,\"a\", b \r\n \t\r\n2,é,"),
        std::string("1,\"a\", b \r2,\xE9,\r")}) {
    reset(empty);
    EXPECT_EQ(malh({"insert", "-q", "R"}, text).status, 0);
    EXPECT_TRUE(contents() == expected);
  }
}

TEST_F(MalhSafety, RefusesBadArguments) {
  std::string too_long;
  for (int i = 0; i < 33; ++i) too_long += "0,0:";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"create S 3 4", "too few arguments"},
      {"create S 3 4 0,0 x", "unexpected argument 'x'"},
      {"create S 0 4 0,0", "ATTRIBUTES: '0'"},
      {"create S 33 4 0,0", "from 1 to 32"},
      {"create S 3x 4 0,0", "ATTRIBUTES: '3x'"},
      {"create S 3 1048577 0,0", "PAGES: '1048577'"},
      {"create S 3 4 0,0:3,0", "entry '3,0': the attribute '3'"},
      {"create S 3 4 0,32", "the bit '32'"},
      {"create S 3 4 0,1x", "the bit '1x'"},
      {"create S 3 4 0,0::1,1", "entry '' is not"},
      {"create S 3 4 :", "entry '' is not"},
      {"create S 3 4 0,0,0", "entry '0,0,0' is not"},
      {"create S 3 4 " + too_long, "more than 32 entries"},
      {"create R 3 4 0,0", "R.info already exists"},
      {"insert -v", "too few arguments"},
      {"insert S", "no such relation: S"},
      {"select -v R", "too few arguments"},
      {"select R ?,?", "is 2, not 3"},
      {"select R ?,?,?,?", "is 4, not 3"},
      {"dump S", "no such relation: S"},
      {"gendata -1 3", "TUPLES: '-1'"},
      {"hash", "too few arguments"}};
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = malh(words_of(arguments));
    EXPECT_TRUE(fails(outcome, 1, cause));
    EXPECT_EQ(outcome.out, "");
    EXPECT_TRUE(contents() == whole_) << arguments;
  }
  for (const std::string name : {"S.data", "S.ovflow"}) {
    reset({{name, "precious"}});
    EXPECT_TRUE(fails(malh(words_of("create S 3 4 0,0")), 1, name + " already exists"));
    EXPECT_TRUE(contents() == (Contents{{name, "precious"}}));
  }
}

TEST_F(MalhSafety, MissingAndTruncatedFilesAreErrors) {
  for (const auto& [name, bytes] : whole_) {
    Contents files = whole_;
    for (const std::size_t size : {bytes.size() - 1, bytes.size() / 2048 * 1024, std::size_t{0}}) {
      files[name].resize(size);
      reset(files);
      expect_refused(name);
      EXPECT_TRUE(fails(malh({"insert", "R"}, tuples(300, 400)), 1, name));
      EXPECT_TRUE(contents() == files);
    }
    files.erase(name);
    reset(files);
    expect_refused(name);
  }
}

TEST_F(MalhSafety, WrongCountsAndLinksAreErrors) {
  for (std::size_t offset = 0; offset < 84; offset += 4) {
    reset_with_word("R.info", offset, 0x4040);
    expect_refused("R.info is damaged");
  }
  const auto word = [&](const char* file, std::size_t at) {
    return common::load<std::uint32_t>(&whole_[file][at]);
  };
  for (const char* file : {"R.data", "R.ovflow"}) {
    for (std::size_t page = 0; page < whole_[file].size(); page += 1024) {
      for (const std::size_t at : {page, page + 8}) {
        reset_with_word(file, at, word(file, at) + 1);
        expect_refused("does not hold what its counts say");
      }
      reset_with_word(file, page + 4, 1'000'000);
      expect_refused("past the end of R.ovflow");
    }
  }
  for (std::uint32_t page = 0; page < whole_["R.ovflow"].size() / 1024; ++page) {
    reset_with_word("R.ovflow", page * 1024 + 4, page);
    expect_refused("cycle");
    const Contents cyclic = contents();
    EXPECT_TRUE(fails(malh({"insert", "R", "-q"}, tuples(300, 1000)), 1, "cycle"));
    EXPECT_TRUE(contents() == cyclic);
  }
}

TEST_F(MalhSafety, AChainThatLeadsIntoAnotherBucketIsAnError) {
  // Two buckets, each with tuples in overflow pages. Bit 0 of the hash of "100" is 0.
  create(2, 2, "0,0");
  for (int id = 100; id < 120; ++id) insert(std::to_string(id) + ',' + std::string(600, 'x'));
  whole_ = contents();
  reset_with_word("R.data", 4, common::load<std::uint32_t>(&whole_["R.data"][1024 + 4]));
  EXPECT_TRUE(fails(malh({"select", "R", "100,?"}), 1, "does not hash to its bucket"));
  EXPECT_TRUE(fails(malh({"dump", "R"}), 1, "joins two chains"));
}

TEST_F(MalhSafety, RandomDamageCrashesNothing) {
  common::Random random(4);
  int refused = 0;
  for (int round = 0; round < 200; ++round) {
    Contents files = whole_;
    std::string& file = std::next(files.begin(), round % 3)->second;
    const std::size_t page = random.below(file.size()) / 1024 * 1024;
    file[page + random.below(24)] = ",\0\1\2\3\4\xFF"[random.below(7)];
    for (const char* command : {"select R ?,k1,?", "stats R", "dump R", "insert R"}) {
      reset(files);
      const Outcome outcome = malh(words_of(command), tuples(300, 400));
      if (outcome.status == 0) continue;
      ++refused;
      EXPECT_TRUE(fails(outcome, 1, " is damaged: ") || fails(outcome, 1, "the number of values"));
      EXPECT_TRUE(contents() == files);
    }
  }
  EXPECT_GT(refused, 200);
}

TEST_F(MalhSafety, AFailureAtAnyCallHasNoEffect) {
  for (const Transaction& transaction : transactions()) expect_no_effect_from_failures(transaction);
}

TEST_F(MalhSafety, ACrashAtAnyCallLeavesAllOrNothing) {
  for (const Transaction& transaction : transactions()) {
    expect_all_or_nothing_from_crashes(transaction);
  }
}

/// Runs a script among the six links, once the relation R has 1000 tuples.
Outcome script(const std::string& text) {
  return shell("ln -s " + build_path("malh") + R"sh(/* .
      ./create R 3 4 0,0:0,1:0,2:1,0:1,1:2,0 > /dev/null; ./gendata 1000 3 | ./insert -q R
      count() { ./select R '?,?,?' | lines; }
      )sh" + text,
               TempDir());
}

TEST(MalhProgram, TheLinksWorkAsInTheHandout) {
  EXPECT_EQ(script(R"sh(
      ./gendata 250 3 1001 | ./insert R | lines; ./select R '1001,?,?' | cut -d, -f1
      ./stats R | sed -n 2p; ./dump R | sed -n 1p)sh"),
            prints("250\n1001\n#attrs:3  #pages:40  #tuples:1250  d:5  sp:8\nBucket[0]\n"));
}

TEST(MalhProgram, SurvivesKillAndAFullDisk) {
  // The kill comes once the files have begun to change.
  EXPECT_EQ(script(R"sh(
      cat R.* > before; ./gendata 300000 3 > more
      ./insert -q R --cache 64K < more &
      until [ $(wc -c < R.data) -gt 100000 ]; do :; done
      kill -9 $!; wait $! 2>/dev/null
      ls R.info.journal; count; cat R.* | cmp - before
      (ulimit -f 1000; ./insert -q R < more 2>&1); echo $?; cat R.* | cmp - before)sh"),
            prints("R.info.journal\n1000\nError: cannot write R.data: File too large\n1\n"));
}

TEST(MalhProgram, InsertsAtOnceAllLandAndPipelinesDoNotDeadlock) {
  EXPECT_EQ(script(R"sh(
      for i in 1 2 3; do ./gendata 20000 3 | ./insert -q R 2>/dev/null & done; wait; count
      ./select R '?,?,?' | ./insert -q R; count)sh"),
            prints("61000\n122000\n"));
}

TEST(MalhProgram, StoresEverythingForAReaderThatLeavesAndNothingAfterAWriteError) {
  const std::string full = "Error: cannot write standard output: File too large\n1\n";
  EXPECT_EQ(script(R"sh(
      ./gendata 50000 3 | ./insert -v R | head -1 | lines; echo $?; count; make_full full
      echo 1,a,b | ./insert R 2>&1 >> full; echo $?; count
      ./select R '?,?,?' 2>&1 >> full; echo $?; ./dump R 2>&1 >> full; echo $?)sh"),
            prints("1\n0\n51000\n" + full + "51000\n" + full + full));
}

TEST(MalhProgram, TakesLongNamesAndReportsImpossibleOnes) {
  const TempDir dir;
  const Words create = {"linhash.exe", "malh", "create"};
  EXPECT_EQ(run(create + Words{dir.path(std::string(240, 'n')), "2", "1", ""}).status, 0);
  EXPECT_TRUE(
      fails(run(create + Words{dir.path(std::string(300, 'n')), "2", "1", ""}), 1, "too long"));
  EXPECT_TRUE(fails(run(create + Words{dir.path("none/R"), "2", "1", ""}), 1, "No such file"));
  EXPECT_EQ(list_directory(dir.path()).size(), 3U);
}

TEST(MalhProgram, MemoryFollowsTheCacheAndNotTheData) {
  if (SANITIZED) GTEST_SKIP() << "the sanitizers need a vast address space";
  // The relation is larger than all the memory that the programs may have for their data.
  EXPECT_EQ(script(R"sh(
      ./create W 32 1 '' > /dev/null; ./gendata 100000 32 > many; ulimit -s 256; ulimit -d 12000
      ./insert W --cache 4M < many | lines; ./select W $(printf '?,%.0s' {1..31})'?' | lines
      ./dump W | grep -c ,; find W.data -size +24M)sh"),
            prints("100000\n100000\n100000\nW.data\n"));
}

TEST(MalhProgram, ShowsEachHashAsItsTupleIsTyped) {
  const TempDir dir;
  const Words malh = {"linhash.exe", "malh"};
  run(malh + Words{"create", dir.path("R"), "1", "1", ""});
  Terminal terminal(malh + Words{"insert", dir.path("R")});
  terminal.type("abc\n");
  EXPECT_TRUE(terminal.shows("hash(abc) = "));
  terminal.type("\x04");
  EXPECT_EQ(terminal.wait(), 0);
  EXPECT_EQ(run(malh + Words{"select", dir.path("R"), "?"}), prints("abc\n"));
}

}  // namespace
}  // namespace test
