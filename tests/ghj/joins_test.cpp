// The three joins on the emulated disk, against models of their pairs and their I/O.

#include <gtest/gtest.h>

#include <algorithm>
#include <climits>

#include "common/keys/Random.hpp"
#include "ghj/Join.hpp"
#include "ghj/KeyIndex.hpp"
#include "ghj/NestedLoopJoin.hpp"
#include "ghj/SortMergeJoin.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

using Keys = std::vector<int>;
using RowPairs = std::vector<std::pair<std::size_t, std::size_t>>;

std::vector<ghj::uint> grace_join(ghj::Disk* disk, ghj::Mem* mem, ghj::PageRange left,
                                  ghj::PageRange right, const ghj::Observer& observer) {
  std::vector<ghj::Bucket> buckets = ghj::partition(disk, mem, left, right, observer);
  EXPECT_EQ(buckets.size(), mem->size() - 1);
  return ghj::probe(disk, mem, buckets, observer);
}

struct Joined {
  RowPairs rows;  ///< In the order of the result.
  std::size_t reads = 0;
  std::size_t writes = 0;  ///< Without the result.
};

/// Joins the relations, checks the rules for pages, and compares the pairs with nested loops.
Joined checked_join(decltype(grace_join)& join, const Keys& left, const Keys& right,
                    const ghj::Config& config) {
  ghj::Disk disk(config);
  ghj::Mem mem(config);
  const auto store = [&](const Keys& keys, ghj::uint first_page) {
    ghj::Page page(config.records_per_page);
    for (std::size_t row = 0; row < keys.size(); ++row) {
      if (page.full()) disk.diskWrite(std::exchange(page, ghj::Page(config.records_per_page)));
      page.loadRecord(
          {std::to_string(keys[row]), std::to_string(row), config.mem_size_in_page, config.hash});
    }
    return ghj::PageRange{first_page, disk.diskWrite(page) + 1};
  };
  const ghj::PageRange left_pages = store(left, 0);
  const auto result = join(&disk, &mem, left_pages, store(right, left_pages.second), {});

  Joined joined{.reads = mem.loadFromDiskTimes(), .writes = mem.flushToDiskTimes() - result.size()};
  for (const ghj::uint page_id : result) {
    const ghj::Page& page = *disk.diskRead(page_id);
    EXPECT_TRUE(page.full() || (page_id == result.back() && !page.empty()));
    for (ghj::uint i = 0; i < page.size(); i += 2) {
      joined.rows.emplace_back(std::stoul(page.get_record(i).data()),
                               std::stoul(page.get_record(i + 1).data()));
    }
  }
  RowPairs expected;
  for (std::size_t l = 0; l < left.size(); ++l) {
    for (std::size_t r = 0; r < right.size(); ++r) {
      if (left[l] == right[r]) expected.emplace_back(l, r);
    }
  }
  RowPairs sorted = joined.rows;
  std::sort(sorted.begin(), sorted.end());
  EXPECT_EQ(sorted, expected);
  return joined;
}

/// Tiny constants, and keys from -50 up that are either all different or skewed.
struct RandomJoin {
  RandomJoin(common::Random& random, bool distinct)
      : config{.records_per_page = static_cast<ghj::uint>(2 + 2 * random.below(3)),
               .mem_size_in_page = static_cast<ghj::uint>(3 + random.below(6)),
               .hash = random.below(2) == 0 ? ghj::Hash::kMod : ghj::Hash::kMurmur} {
    const std::uint64_t range = distinct ? 300 : 1 + random.below(200);
    const std::uint64_t hot_percent = distinct ? 0 : random.below(3) * 20;
    for (Keys* keys : {&left, &right}) {
      for (const std::uint64_t size = random.below(100) + distinct; keys->size() < size;) {
        const int key = random.below(100) < hot_percent ? 0 : int(random.below(range)) - 50;
        if (!distinct || std::count(keys->begin(), keys->end(), key) == 0) keys->push_back(key);
      }
    }
  }

  std::size_t pages(std::size_t records) const {
    return (records + config.records_per_page - 1) / config.records_per_page;
  }

  ghj::Config config;
  Keys left;
  Keys right;
};

Keys keys_below(int count) {
  Keys keys;
  for (int key = 0; key < count; ++key) keys.push_back(key);
  return keys;
}

TEST(Joins, AgreeWithNestedLoopsUnderSkewAndTinyConstants) {
  common::Random random(4);
  for (int round = 0; round < 150; ++round) {
    SCOPED_TRACE(round);
    const RandomJoin input(random, false);
    checked_join(grace_join, input.left, input.right, input.config);
    checked_join(ghj::nested_loop_join, input.left, input.right, input.config);
    const RowPairs rows =
        checked_join(ghj::sort_merge_join, input.left, input.right, input.config).rows;
    EXPECT_TRUE(std::is_sorted(rows.begin(), rows.end(), [&](const auto& a, const auto& b) {
      const int x = input.left[a.first];
      const int y = input.left[b.first];
      return input.config.hash == ghj::Hash::kMod ? x < y : std::to_string(x) < std::to_string(y);
    }));
  }
}

TEST(Joins, TakeEmptyRelationsAndExtremeKeys) {
  const Keys extremes{INT_MIN, INT_MAX, -1, 0, INT_MIN, INT_MAX, INT_MIN + 1, INT_MIN};
  for (auto* join : {grace_join, ghj::nested_loop_join, ghj::sort_merge_join}) {
    for (const Keys& left : {Keys{}, extremes}) {
      for (const Keys& right : {Keys{}, extremes}) {
        checked_join(*join, left, right,
                     {.records_per_page = 2, .mem_size_in_page = 3, .hash = ghj::Hash::kMod});
      }
    }
  }
}

TEST(Joins, CostWhatTheFormulasSayWhenNoKeyRepeats) {
  common::Random random(5);
  for (int round = 0; round < 100; ++round) {
    SCOPED_TRACE(round);
    const RandomJoin input(random, true);
    const std::size_t r = input.pages(input.left.size());
    const std::size_t s = input.pages(input.right.size());
    const std::size_t m = input.config.mem_size_in_page;

    const Joined loops = checked_join(ghj::nested_loop_join, input.left, input.right, input.config);
    EXPECT_EQ(loops.reads, std::min(r + (r + m - 3) / (m - 2) * s, s + (s + m - 3) / (m - 2) * r));
    EXPECT_EQ(loops.writes, 0U);

    std::size_t writes = SIZE_MAX;
    for (std::size_t i = 1, r_run = m; i < 9; ++i, r_run *= m - 1) {
      for (std::size_t j = 1, s_run = m; j < 9; ++j, s_run *= m - 1) {
        const std::size_t runs = (r + r_run - 1) / r_run + (s + s_run - 1) / s_run;
        if (runs < m) writes = std::min(writes, r * i + s * j);
      }
    }
    const Joined merge = checked_join(ghj::sort_merge_join, input.left, input.right, input.config);
    EXPECT_EQ(merge.writes, writes);
    EXPECT_EQ(merge.reads, writes + r + s);
  }
}

TEST(GraceJoin, PartitionsAgainOnlyWhenTheBuildSideExceedsTheTable) {
  common::Random random(6);
  int rounds_that_fit = 0;
  for (int round = 0; round < 200; ++round) {
    SCOPED_TRACE(round);
    RandomJoin input(random, round % 2 == 0);
    input.config.hash = ghj::Hash::kMod;
    const int buckets = static_cast<int>(input.config.mem_size_in_page) - 1;
    std::size_t partition_pages = 0;
    bool fits = true;
    for (int bucket = 0; bucket < buckets; ++bucket) {
      const auto pages_of = [&](const Keys& keys) {
        const auto is_here = [&](int key) { return (key - bucket) % buckets == 0; };
        return input.pages(static_cast<std::size_t>(std::ranges::count_if(keys, is_here)));
      };
      partition_pages += pages_of(input.left) + pages_of(input.right);
      fits &= pages_of(input.left.size() < input.right.size() ? input.left : input.right) <=
              input.config.mem_size_in_page - 2;
    }
    const Joined joined = checked_join(grace_join, input.left, input.right, input.config);
    const auto stored = [&](const Keys& keys) {
      return input.pages(std::max<std::size_t>(1, keys.size()));
    };
    EXPECT_EQ(joined.reads == stored(input.left) + stored(input.right) + partition_pages, fits);
    EXPECT_TRUE(!fits || joined.writes == partition_pages);
    rounds_that_fit += fits ? 1 : 0;
  }
  EXPECT_GT(rounds_that_fit, 50);
  EXPECT_LT(rounds_that_fit, 150);
}

TEST(GraceJoin, StaysNearItsFormulaWhenHashPagesFill) {
  const Joined joined = checked_join(grace_join, keys_below(400), keys_below(200),
                                     {.records_per_page = 4, .mem_size_in_page = 10});
  // Each of the 2 * 9 partitions may end in a page that is not full.
  EXPECT_LE(joined.reads + joined.writes, 3 * 150U + 2 * 18);
}

TEST(GraceJoin, IsRightWhereAHashPageOverflowsAtTheDefaultConstants) {
  checked_join(grace_join, Keys(33, 7), Keys(33, 7), {});
  checked_join(grace_join, keys_below(4255), keys_below(4255), {});
}

TEST(GraceJoin, KeepsNoCopyOfAHotKeyFromEachLevelOfPartitioning) {
  // It takes twelve levels until the hot key is alone, and the disk has room for it eight times.
  Keys left(201, 2);
  left.back() = 2049;
  for (int bit = 1; bit < 11; ++bit) left.push_back(1 + (1 << bit));
  checked_join(grace_join, left, Keys(200, 1),
               {.records_per_page = 20,
                .mem_size_in_page = 3,
                .disk_limit_bytes = sizeof(ghj::Record) * 200 * 8,
                .hash = ghj::Hash::kMod});
}

TEST(KeyIndex, FindsWhatThePlainLoopFindsInTheSameOrder) {
  common::Random random(6);
  std::vector<ghj::Page> memory(3, ghj::Page(500));
  std::vector<ghj::Page*> pages;
  for (ghj::Page& page : memory) {
    while (!page.full()) page.loadRecord({std::to_string(random.below(600)), ""});
    pages.insert(pages.begin(), &page);
  }
  ASSERT_TRUE(ghj::KeyIndex::is_needed_for(pages));
  ghj::KeyIndex index(pages);
  for (int key = 0; key < 700; ++key) {
    const ghj::Record sought(std::to_string(key), "");
    std::vector<const ghj::Record*> expected;
    for (const ghj::Page* page : pages) {
      for (const ghj::Record& record : *page) {
        if (record.key() == sought.key()) expected.push_back(&record);
      }
    }
    std::vector<const ghj::Record*> found;
    index.find(sought, found);
    EXPECT_EQ(found, expected) << key;
  }
}

TEST(KeyIndex, ServesTheJoinsOnlyAtLargeSizes) {
  ghj::Page page;
  EXPECT_FALSE(ghj::KeyIndex::is_needed_for(std::vector(ghj::MEM_SIZE_IN_PAGE, &page)));

  common::Random random(7);
  Keys keys(1500);
  for (int& key : keys) key = static_cast<int>(random.below(1000));
  const ghj::Config large{.records_per_page = 2000, .mem_size_in_page = 4};
  checked_join(grace_join, keys, keys, large);
  checked_join(ghj::nested_loop_join, keys, keys, large);
}

TEST(HashMod, GivesAJoinThatCanBeWorkedByHand) {
  // Buckets by key mod 3: {3 9 | 9}, {4 | 10 4} and {5 | }, on disk pages 4 to 8.
  const TempDir dir;
  EXPECT_EQ(run(words_of("GHJ --hash mod --mem-pages 4 --records-per-page 2 --stats") +
                    Words{dir.write("left", "4 a\n3 b\n5 c\n9 d\n"), "-"},
                "10 x\n4 y\n9 z\n"),
            (Outcome{0,
                     "Size of GHJ result: 2 pages\nPage 0 with disk id = 9\n"
                     "Record with key=9 and data=d\nRecord with key=9 and data=z\n"
                     "Page 1 with disk id = 10\n"
                     "Record with key=4 and data=a\nRecord with key=4 and data=y\n",
                     "reads: 9\nwrites: 7\n"}));
}

TEST(HashMod, NamesTheLineOfAKeyThatIsNoInteger) {
  const TempDir dir;
  const Words command{"GHJ", "--hash", "mod", dir.write("left", "1 a\n"), "-"};
  for (const std::string key : {"x", "007", "2147483648"}) {
    EXPECT_TRUE(fails(run(command, "1 a\n\n" + key + " b\n"), 1, "line 3: [" + key + ']'));
  }
}

}  // namespace
}  // namespace test
