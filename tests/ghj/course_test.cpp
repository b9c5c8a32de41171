#include <gtest/gtest.h>

#include <stdexcept>

#include "common/Error.hpp"
#include "common/keys/MurmurHash.hpp"
#include "common/keys/Random.hpp"
#include "ghj/Join.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

using ghj::Record;
using Relation = std::vector<std::pair<std::string, std::string>>;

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

/// Joins the relations, checks the rules for pages, and compares the pairs with nested loops.
void expect_right_join(const Relation& left, const Relation& right, const ghj::Config& config) {
  const TempDir dir;
  ghj::Disk disk(config);
  ghj::Mem mem(config);
  const auto store = [&](const std::string& name, const Relation& relation) {
    std::string text;
    for (const auto& [key, data] : relation) text.append(key).append(" ").append(data) += '\n';
    return disk.read_data(dir.write(name, text).c_str());
  };
  const ghj::PageRange left_pages = store("left", left);
  std::vector<ghj::Bucket> buckets = ghj::partition(&disk, &mem, left_pages, store("right", right));
  ASSERT_EQ(buckets.size(), config.mem_size_in_page - 1);

  const std::vector<ghj::uint> result = ghj::probe(&disk, &mem, buckets);
  Relation pairs;
  for (const ghj::uint page_id : result) {
    const ghj::Page& page = *disk.diskRead(page_id);
    ASSERT_TRUE(page.full() || (page_id == result.back() && !page.empty()));
    for (ghj::uint i = 0; i < page.size(); i += 2) {
      pairs.emplace_back(page.get_record(i).data(), page.get_record(i + 1).data());
    }
  }
  Relation expected;
  for (const auto& [left_key, left_data] : left) {
    for (const auto& [right_key, right_data] : right) {
      if (left_key == right_key) expected.emplace_back(left_data, right_data);
    }
  }
  std::sort(pairs.begin(), pairs.end());
  std::sort(expected.begin(), expected.end());
  EXPECT_EQ(pairs, expected);
}

template <typename KeyOf>
Relation make_relation(char side, std::size_t size, KeyOf key_of) {
  Relation relation;
  for (std::size_t i = 0; i < size; ++i) {
    relation.emplace_back(std::to_string(key_of(i)), side + std::to_string(i));
  }
  return relation;
}

TEST(Join, AgreesWithNestedLoopsUnderSkewAndTinyConstants) {
  common::Random random(4);
  for (int round = 0; round < 150; ++round) {
    SCOPED_TRACE(round);
    const std::uint64_t keys = 1 + random.below(300);
    const std::uint64_t hot_percent = random.below(3) * 20;
    const auto key_of = [&](std::size_t) {
      return random.below(100) < hot_percent ? 0 : random.below(keys);
    };
    const Relation left = make_relation('l', random.below(120), key_of);
    const Relation right = make_relation('r', random.below(120), key_of);
    expect_right_join(left, right,
                      {.records_per_page = static_cast<ghj::uint>(2 + 2 * random.below(4)),
                       .mem_size_in_page = static_cast<ghj::uint>(3 + random.below(5))});
  }
}

TEST(Join, IsRightWhereAHashPageOverflowsAtTheDefaultConstants) {
  const auto same = [](std::size_t) { return 7; };
  expect_right_join(make_relation('l', 33, same), make_relation('r', 33, same), {});
  const auto own = [](std::size_t i) { return i; };
  expect_right_join(make_relation('l', 4255, own), make_relation('r', 4255, own), {});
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
  EXPECT_TRUE(fails(shell("make_full f; GHJ r r >> f", dir), 1, "too large"));
  EXPECT_EQ(run(both + Words{"--disk-pages", "4"}),
            (Outcome{1, "", "Error: can not write to the disk due to out of disk space.\n"}));
  EXPECT_EQ(run(both + Words{"--disk-pages", "5"}).status, 0);
}

}  // namespace
}  // namespace test
