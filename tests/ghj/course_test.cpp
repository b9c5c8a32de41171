#include <gtest/gtest.h>

#include <stdexcept>

#include "common/Error.hpp"
#include "common/keys/MurmurHash.hpp"
#include "ghj/Join.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

using ghj::Record;

TEST(Record, HashesAsTheCourseProgramDoes) {
  const auto hashes = [](const std::string& key) {
    const Record record(key, "");
    return std::tuple(common::murmur_hash(key), record.partition_hash(), record.probe_hash());
  };
  EXPECT_EQ(hashes("0"), std::tuple(0x1fe2f4e72b63d536U, 959926U, 17639U));
  EXPECT_EQ(hashes("hello"), std::tuple(0x26553298fdbe39c8U, 187400U, 741791U));
  EXPECT_EQ(hashes("grace-hash-join-484"), std::tuple(0x83106cbac0aef712U, 338962U, 142994U));
  EXPECT_EQ(hashes("é"), std::tuple(0xdb283f24e33bc775U, 362485U, 541403U));
}

TEST(Record, ComparesKeysOnlyWithinAHashPage) {
  EXPECT_TRUE(Record("0", "a") == Record("0", "b"));
  EXPECT_FALSE(Record("0", "a").equal(Record("0", "b")));
  EXPECT_TRUE(Record("0", "a") < Record("0", "b"));
  EXPECT_THROW((void)(Record("0", "") == Record("hello", "")), std::logic_error);
  EXPECT_FALSE(Record("0", "", 3) == Record("hello", "", 3));
}

TEST(Page, RefusesWhatDoesNotFit) {
  const Record record("k", "d");
  ghj::Page page(2);
  page.loadRecord(record);
  EXPECT_THROW(page.loadPair(record, record), std::logic_error);
  EXPECT_THROW(page.get_record(1), std::out_of_range);
  page.loadRecord(record);
  EXPECT_TRUE(page.full());
  EXPECT_THROW(page.loadRecord(record), std::logic_error);
}

TEST(Mem, CountsThePagesItMoves) {
  ghj::Disk disk;
  ghj::Mem mem;
  mem.mem_page(2)->loadRecord(Record("k", "d"));
  EXPECT_EQ(mem.flushToDisk(&disk, 2), 0U);
  EXPECT_TRUE(mem.mem_page(2)->empty());
  mem.loadFromDisk(&disk, 0, 5);
  mem.loadFromDisk(&disk, 0, 5);
  EXPECT_EQ(mem.mem_page(5)->size(), 1U);
  EXPECT_EQ(mem.loadFromDiskTimes(), 2U);
  EXPECT_EQ(mem.flushToDiskTimes(), 1U);
  EXPECT_THROW(mem.mem_page(16), std::out_of_range);
  EXPECT_THROW(mem.loadFromDisk(&disk, 1, 0), std::out_of_range);
}

TEST(Disk, RefusesToPassItsMemoryLimit) {
  ghj::Disk disk({.disk_limit_bytes = 3000});
  ghj::Page page;
  page.loadRecord(Record("k", std::string(2000, 'd')));
  disk.diskWrite(page);
  EXPECT_THROW(disk.diskWrite(page), common::InputError);
  disk.discard(0);
  EXPECT_EQ(disk.diskWrite(page), 1U);
}

TEST(CourseJoinCommand, SplitsALineAtItsFirstBlank) {
  const TempDir dir;
  EXPECT_EQ(run({"GHJ", dir.write("left", "\n \t\n  k\t two  words \n"), "-"}, "k"),
            prints("Size of GHJ result: 1 pages\nPage 0 with disk id = 4\n"
                   "Record with key=k and data= two  words \nRecord with key=k and data=\n"));
}

TEST(CourseJoinCommand, PointsTablesToTheTableJoin) {
  const TempDir dir;
  const Outcome outcome = run({"GHJ", dir.write("a.csv", "1,a\n2,b\n"), "-"}, "1 x\n");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.err, "a.csv: no line has a space or tab")) << outcome;
}

TEST(CourseJoinCommand, TakesTheWordsOfItsSisterCommands) {
  const auto joined_with = [](const std::string& options) {
    return run(words_of("GHJ --stats sailors.txt reserves.txt " + options), "",
               source_path("data/ghj"));
  };
  const Outcome expected = joined_with("--mem-pages 3");
  ASSERT_EQ(expected.status, 0);
  ASSERT_NE(expected.err, joined_with("").err);
  EXPECT_EQ(joined_with("--buffers 3"), expected);
  EXPECT_EQ(joined_with("--frames 3 --algorithm hj"), expected);
}

TEST(CourseJoinCommand, NamesWhatIsWrong) {
  const TempDir dir;
  const std::string file = dir.write("r", "1 a\n");
  const Words both = {"GHJ", file, file};
  EXPECT_TRUE(fails(run({"GHJ", file, dir.path("absent")}), 1, "absent: No such file"));
  EXPECT_TRUE(fails(run({"GHJ", dir.path(), file}), 1, "Is a directory"));
  EXPECT_TRUE(fails(run({"GHJ", file}), 1, "LEFT RIGHT"));
  EXPECT_TRUE(fails(run({"GHJ", "-", "-"}), 1, "standard input"));
  EXPECT_TRUE(fails(run(both + Words{"third"}), 1, "'third'"));
  EXPECT_TRUE(fails(run(both + Words{"--records-per-page", "3"}), 1, "must be even"));
  EXPECT_TRUE(fails(run(both + Words{"--mem-pages", "2"}), 1, "--mem-pages"));
  EXPECT_TRUE(fails(run(both + Words{"--algorithm", "x"}), 1, "grace, bnlj, smj, hj"));
  EXPECT_TRUE(fails(shell("make_full f; GHJ r r >> f", dir), 1, "too large"));
  EXPECT_EQ(run(both + Words{"--disk-pages", "4"}),
            (Outcome{1, "", "Error: can not write to the disk due to out of disk space.\n"}));
  EXPECT_EQ(run(both + Words{"--disk-pages", "5"}).status, 0);
}

}  // namespace
}  // namespace test
