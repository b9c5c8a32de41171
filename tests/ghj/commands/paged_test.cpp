// `GHJ paged`, as its users see it.

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "ghj/commands/PagedCommand.hpp"
#include "ghj/paged/Layout.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/FaultyFileSystem.hpp"

namespace test {
namespace {

using namespace ghj::paged;

class PagedCommand : public testing::Test {
 protected:
  Outcome paged(const std::string& line) const {
    return run(Words{"GHJ", "paged"} + words_of(line), "", dir_.path());
  }
  void SetUp() override { ASSERT_EQ(paged("gen db --match 0.25" + sizes_), prints("")); }

  bool has_labels() const {
    return !common::posix_file_system().open_input(dir_.path("db"))->label().empty();
  }

  TempDir dir_;
  std::string sizes_ = " --r-pages 20 --s-pages 29 ";
};

TEST_F(PagedCommand, GeneratesDistinctKeysFromTheSeed) {
  const std::string bytes = dir_.read("db");
  ASSERT_EQ(bytes.size(), bytes_in(69));
  const auto keys_of = [&](Extent table) {
    std::set<std::uint32_t> keys;
    for (std::size_t i = tuples_in(table.first); i < tuples_in(table.end()); ++i) {
      keys.insert(common::load<Tuple>(&bytes[i * sizeof(Tuple)]).a);
    }
    return keys;
  };
  EXPECT_EQ(keys_of({0, 20}).size(), tuples_in(20));
  EXPECT_EQ(keys_of({20, 29}).size(), tuples_in(29));
  EXPECT_EQ(keys_of({0, 49}).size(), tuples_in(49 - 5));
  EXPECT_FALSE(keys_of({0, 49}).contains(0));
  EXPECT_TRUE(paged("gen - --match 0.25 --seed 1" + sizes_).out == bytes);
  EXPECT_FALSE(paged("gen - --match 0.25 --seed 2" + sizes_).out == bytes);
}

TEST_F(PagedCommand, PrintsTheCostAndTheLimits) {
  const std::string tables = dir_.read("db").substr(0, bytes_in(49));
  for (const std::string algorithm : {"bnlj", "smj", "hj"}) {
    dir_.write("db", tables);
    const Outcome outcome = paged("join db --verify --frames 9 --algorithm " + algorithm + sizes_);
    Words lines = split(outcome.out);
    ASSERT_EQ(lines.size(), 9U) << outcome;
    EXPECT_GT(Outcome{.err = outcome.out}.stat("heap_bytes"), 0U);
    EXPECT_TRUE(lines[4].starts_with("seconds: "));
    lines.erase(lines.begin() + 3, lines.begin() + 5);
    const bool nested = algorithm == "bnlj";
    const std::string reads = nested ? "reads: 107" : "reads: 98";
    EXPECT_EQ(lines, (Words{"tuples: 2560", reads, nested ? "writes: 5" : "writes: 54",
                            "max_" + reads, nested ? "max_writes: 20" : "max_writes: 69",
                            "max_heap_bytes: 41984", "verified: yes"}));
    EXPECT_EQ(outcome.status, 0);
    EXPECT_TRUE(dir_.read("db").starts_with(tables));
    EXPECT_LE(dir_.read("db").size(), bytes_in(69)) << "scratch pages were left";
  }
}

TEST_F(PagedCommand, SaysWhatIsNeeded) {
  const std::string before = dir_.read("db");
  dir_.write("zeros", std::string(bytes_in(49), '\0'));
  const std::string hj = " --algorithm hj --frames ";
  for (const auto& [line, cause] : std::map<std::string, std::string>{
           {"join db" + hj + "8" + sizes_, "--frames must be at least 9, not 8"},
           {"join db --algorithm bnlj --frames 2" + sizes_, "--frames must be at least 3"},
           {"join db --r-pages 29 --s-pages 20" + hj + "9", "must be at most --s-pages, 20"},
           {"gen db --r-pages 29 --s-pages 20", "must be at most --s-pages, 20"},
           {"join db --r-pages 20 --s-pages 50" + hj + "20", "20 and 50 pages need 286720"},
           {"join db --frames 9" + sizes_, "--algorithm bnlj|smj|hj is required"},
           {"join db --algorithm ghj" + sizes_, "not one of bnlj, smj, hj"},
           {"gen db --r-pages 1", "--s-pages N is required"},
           {"gen db --match 1.5" + sizes_, "--match"},
           {"join absent" + hj + "9" + sizes_, "cannot open absent"},
           {"join -" + hj + "9" + sizes_, "not a regular file"},
           {"join /dev/null" + hj + "9" + sizes_, "not a regular file"},
           {"join zeros" + hj + "9" + sizes_, "zeros: R has the key 0 more than once"}}) {
    EXPECT_TRUE(fails(paged(line), 2, cause)) << line;
  }
  EXPECT_TRUE(fails(shell("ulimit -f 8; GHJ paged gen db" + sizes_, dir_), 2, "too large"));
  const auto held = common::posix_file_system().open(dir_.path("db"), common::OpenMode::kUpdate);
  held->lock(common::LockMode::kExclusive, /*wait=*/true);
  EXPECT_TRUE(fails(paged("join db" + hj + "9" + sizes_), 2, "in use"));
  EXPECT_TRUE(dir_.read("db") == before);
}

TEST_F(PagedCommand, RefusesSizesThatContradictTheRecordedOnes) {
  if (!has_labels()) GTEST_SKIP() << "needs extended attributes";
  for (const std::string algorithm : {"hj", "smj", "bnlj"}) {
    const std::string join = "join db --frames 9 --algorithm " + algorithm;
    const std::string before = dir_.read("db");
    for (const char* sizes : {" --r-pages 20 --s-pages 28", " --r-pages 19 --s-pages 30"}) {
      EXPECT_TRUE(fails(paged(join + sizes), 2, "with tables of 20 and 29 pages"));
    }
    EXPECT_TRUE(dir_.read("db") == before);
    EXPECT_EQ(paged(join + sizes_).err, "");
  }
  EXPECT_EQ(paged("gen db --r-pages 1 --s-pages 1"), prints(""));
  EXPECT_EQ(list_directory(dir_.path()), Words{"db"});
}

TEST_F(PagedCommand, SavesWhatItDoesNotKnowBeforeItOverwritesIt) {
  const std::string join = "join --algorithm smj --frames 9 ";
  const std::string fresh = dir_.read("db");
  const auto expect_saved = [&](const std::string& line, const std::string& name,
                                const char* suffix) {
    const std::string before = dir_.read(name);
    const Outcome outcome = paged(line);
    EXPECT_TRUE(outcome.status == 0 && outcome.err.ends_with("is now " + name + suffix + '\n'))
        << outcome;
    EXPECT_TRUE(dir_.read(name + suffix) == before);
  };
  ASSERT_EQ(paged(join + "db" + sizes_).status, 0);
  dir_.write("db", dir_.read("db") + std::string(kPageBytes, 'x'));
  expect_saved(join + "db" + sizes_, "db", ".bak");

  // These have the course's layout, and no record.
  dir_.write("theirs", fresh);
  expect_saved(join + "theirs --r-pages 20 --s-pages 28", "theirs", ".bak");
  dir_.write("theirs", dir_.read("theirs.bak"));
  EXPECT_TRUE(paged(join + "theirs" + sizes_).out.starts_with("tuples: 2560\n"));
  dir_.write("other", fresh);
  dir_.write("other.bak", "precious");
  expect_saved("gen other" + sizes_, "other", ".bak~");
  dir_.write("padded", fresh + std::string(bytes_in(100), '\0'));
  const Outcome padded = paged(join + "padded" + sizes_);
  EXPECT_TRUE(padded.out.starts_with("tuples: 2560\n") && padded.err.empty()) << padded;
  // One byte counts, however far behind the tables.
  dir_.write("far", fresh + std::string(bytes_in(2100) - 1, '\0') + 'x');
  expect_saved(join + "far" + sizes_, "far", ".bak");
}

TEST_F(PagedCommand, LeavesOtherKindsOfFileAlone) {
  shell(R"sh(
      seq 50000 | tee text | iconv -f UTF-8 -t UTF-16 | head -c 409600 > utf16; seq 200000 | gzip > gzip
      linhash.exe index create index; sed "s/$/${tab}v/" text | linhash.exe index insert index)sh",
        dir_);
  for (const std::string name : {"text", "utf16", "gzip", "index"}) {
    const std::string before = dir_.read(name);
    for (const std::string verb : {"join --algorithm bnlj --frames 9 ", "gen "}) {
      EXPECT_TRUE(fails(paged(verb + name + sizes_), 2, "not a page file")) << verb << name;
    }
    EXPECT_TRUE(dir_.read(name) == before);
  }
}

TEST_F(PagedCommand, ReportsEveryFailedCallAndKeepsTheTables) {
  if (!has_labels()) GTEST_SKIP() << "needs extended attributes";
  const std::string tables = dir_.read("db").substr(0, bytes_in(49));
  FaultyFileSystem files;
  for (const std::string algorithm : {"bnlj", "smj", "hj"}) {
    const Words line =
        Words{"join", dir_.path("db")} + words_of(sizes_ + "--frames 9 --algorithm " + algorithm);
    for (std::uint64_t call = 1; call == 1 || files.has_failed(); ++call) {
      files.fail_call(call);
      const Outcome outcome = files.run(kPagedCommand, line + Words{"--verify"});
      EXPECT_TRUE(files.has_failed() ? fails(outcome, 2, "")
                                     : outcome.out.ends_with("verified: yes\n"))
          << outcome;
    }
    EXPECT_GT(files.calls(), 50U);
    EXPECT_TRUE(dir_.read("db").starts_with(tables));
  }
}

}  // namespace
}  // namespace test
