#include <gtest/gtest.h>

#include <array>
#include <map>
#include <memory>
#include <set>
#include <thread>

#include "common/Error.hpp"
#include "common/io/FileSystem.hpp"
#include "common/keys/Random.hpp"
#include "ghj/paged/HeapMeter.hpp"
#include "ghj/paged/Joins.hpp"
#include "ghj/paged/MeteredNew.hpp"
#include "ghj/paged/SortedRuns.hpp"
#include "ghj/paged/TupleHash.hpp"
#include "ghj/paged/Verifier.hpp"
#include "tests/ghj/paged/Database.hpp"
#include "tests/support/Process.hpp"

namespace test {
namespace {

using namespace ghj::paged;
using std::to_string;
using std::uint32_t;

struct Algorithm {
  std::string name;
  JoinFunction* join;
};
const Algorithm kNestedLoop{"bnlj", block_nested_loop_join};
const Algorithm kSortMerge{"smj", sort_merge_join};
const Algorithm kHash{"hj", hash_join};
const std::array kAlgorithms{kNestedLoop, kSortMerge, kHash};

/// The n-th of a series of distinct keys above 0.
using KeyPattern = std::function<uint32_t(uint32_t n)>;

uint32_t scattered(uint32_t n) {
  n = (n + 1) * 0x9e3779b1;
  return (n ^ (n >> 15)) * 0x85ebca6b;
}
uint32_t sequential(uint32_t n) { return n + 1; }
uint32_t descending(uint32_t n) { return ~n; }
uint32_t clustered(uint32_t n) { return n % 5 * 0x30000000 + n / 5 + 1; }
uint32_t strided(uint32_t n) { return (n + 1) * 1024; }
const std::array<KeyPattern, 5> kPatterns{scattered, sequential, descending, clustered, strided};

struct Cost {
  std::uint64_t reads, writes, heap_bytes;
};

/// Each tuple's `b` is its row's number, so a result names the rows that it joined.
class PagedJoin : public testing::Test {
 protected:
  void make_tables(Layout layout, double match, const KeyPattern& key) {
    r_.resize(tuples_in(layout.r_pages));
    s_.resize(tuples_in(layout.s_pages));
    matches_ = static_cast<std::size_t>(match * static_cast<double>(r_.size()));
    for (uint32_t i = 0; i < r_.size(); ++i) r_[i] = {key(i), i};
    const auto first = static_cast<uint32_t>(r_.size() - matches_);
    for (uint32_t i = 0; i < s_.size(); ++i) s_[i] = {key(first + i), i};
    database_.load(r_, s_);
  }

  /// For tables that the test has changed.
  void reload() {
    std::map<uint32_t, std::size_t> copies;
    for (const Tuple tuple : r_) ++copies[tuple.a];
    matches_ = 0;
    for (const Tuple tuple : s_) matches_ += copies[tuple.a];
    database_.load(r_, s_);
  }

  /// Joins in a buffer of garbage, at a new alignment each time, and checks the result.
  Cost join(const Algorithm& algorithm, int frames) {
    const std::size_t margin = ++joins_ % 67;
    std::vector<char> buffer(margin + bytes_in(frames), '\xa5');
    database_.forget_writes();
    File file(database_);
    const Layout layout = database_.layout();
    int tuples = 0;
    const std::uint64_t heap_bytes = measure_peak_heap_bytes([&] {
      tuples = algorithm.join(file, layout.r_pages, layout.s_pages, &buffer[margin], frames);
    });
    EXPECT_EQ(std::string(buffer.data(), margin), std::string(margin, '\xa5'));
    EXPECT_TRUE(is_the_result(static_cast<std::size_t>(tuples))) << algorithm.name;
    return {file.getNumReads(), file.getNumWrites(), heap_bytes};
  }

  testing::AssertionResult is_the_result(std::size_t count) const {
    if (count != matches_) return testing::AssertionFailure() << count << " of " << matches_;
    const int first_page = database_.layout().result().first;
    for (int page = first_page; page < first_page + pages_for(count); ++page) {
      if (!database_.has_page(page)) return testing::AssertionFailure() << "no page " << page;
    }
    // Nearly every row of S has one partner, so only further pairs need a set.
    std::vector<uint32_t> partner(s_.size(), ~0U);
    std::set<std::pair<uint32_t, uint32_t>> further;
    for (const Tuple pair : std::span(database_.tuples(first_page), count)) {
      const bool is_first = partner.at(pair.b) == ~0U;
      if (r_.at(pair.a).a != s_.at(pair.b).a || partner[pair.b] == pair.a ||
          (!is_first && !further.emplace(pair.a, pair.b).second)) {
        return testing::AssertionFailure() << "rows " << pair.a << " and " << pair.b;
      }
      if (is_first) partner[pair.b] = pair.a;
    }
    return testing::AssertionSuccess();
  }

  void expect_within_limits(const Algorithm& algorithm, int frames) {
    const auto [r, s] = database_.layout();
    SCOPED_TRACE(algorithm.name + " on " + to_string(r) + " and " + to_string(s) + " pages in " +
                 to_string(frames) + " frames");
    const Cost cost = join(algorithm, frames);
    const bool nested = algorithm.name == "bnlj";
    EXPECT_LE(cost.reads, nested ? r + s * ((r + frames - 3) / (frames - 2)) : 2 * (r + s));
    EXPECT_LE(cost.writes, nested ? r : 2 * r + s);
    EXPECT_LE(cost.heap_bytes, 1024 * (32 + frames));
  }

  void expect_all_within_limits(int frames) {
    for (const Algorithm& algorithm : kAlgorithms) expect_within_limits(algorithm, frames);
  }

  Database database_;
  Table r_, s_;
  std::size_t matches_ = 0;
  std::size_t joins_ = 0;
};

TEST_F(PagedJoin, PassesTheCoursesSixShapes) {
  for (const auto [r, s, frames] :
       {std::array{1, 1, 4}, {4, 4, 5}, {16, 16, 8}, {1, 2, 4}, {4, 8, 6}, {16, 32, 9}}) {
    make_tables({r, s}, 0.2, scattered);
    expect_all_within_limits(frames);
  }
}

TEST_F(PagedJoin, KeepsTheLimitsAtTheLargestLegalSizes) {
  std::size_t turn = 0;
  for (int frames = 4; frames <= 40; frames += SANITIZED && frames >= 12 ? 14 : 1) {
    const int pages = (frames - 2) * (frames - 2);
    for (const int s_to_r : {1, 3, 15}) {
      for (const double match : {0.0, 0.2, 1.0}) {
        // Small buffers have the least slack, and get every pattern. Elsewhere they take turns.
        const bool all = frames <= 14;
        for (std::size_t i = 0; i < (all ? kPatterns.size() : 1); ++i) {
          const std::size_t pattern = turn++ % kPatterns.size();
          SCOPED_TRACE("match " + to_string(match) + ", pattern " + to_string(pattern));
          const int r = std::max(1, pages / (1 + s_to_r));
          make_tables({r, pages - r}, match, kPatterns[pattern]);
          expect_all_within_limits(frames);
        }
      }
    }
  }
}

TEST_F(PagedJoin, KeepsTheLimitsWithFramesToSpare) {
  // These reach output buffers of several pages, and the radix sort.
  for (const KeyPattern& pattern : kPatterns) {
    make_tables({601, 777}, 0.7, pattern);
    for (const int frames : {77, 128, 300, 2000}) expect_all_within_limits(frames);
  }
}

TEST_F(PagedJoin, HashJoinsHeapGrowsWithTheFramesAndNotWithThePages) {
  make_tables({392, 392}, 1, scattered);
  const std::uint64_t small = join(kHash, 30).heap_bytes;
  make_tables({3872, 3872}, 1, scattered);
  EXPECT_LT(join(kHash, 90).heap_bytes, 4 * small);
}

TEST(PagedRuns, AreNeverTooManyToMerge) {
  for (int frames = 4; frames <= 2000; ++frames) {
    const int pages = (frames - 2) * (frames - 2);
    for (const int r : {1, frames + 1, pages / 3, pages / 2}) {
      if (r > pages / 2) continue;
      const int run_pages = choose_run_pages({r, pages - r}, frames);
      EXPECT_LT(divide_up(r, run_pages) + divide_up(pages - r, run_pages), frames);
      EXPECT_LE(run_pages, frames);
    }
  }
}

TEST_F(PagedJoin, HashJoinIsRightOnKeysChosenAgainstItsHash) {
  for (const std::size_t crowded : {0U, 3U, 15U}) {
    uint32_t key = 0;
    std::vector<uint32_t> keys;
    while (keys.size() < tuples_in(100)) {
      if (TupleHash(++key).h1(16) == crowded || key % 97 == 0) keys.push_back(key);
    }
    make_tables({41, 59}, 0.9, [&](uint32_t n) { return keys[n]; });
    const Cost cost = join(kHash, 12);
    EXPECT_GT(cost.reads, 200U) << "no partition overflowed";
    EXPECT_LE(cost.heap_bytes, 1024U * (32 + 12));
  }
}

TEST_F(PagedJoin, TheLeastAndGreatestKeysAreLikeAnyOther) {
  make_tables({20, 20}, 0.5, sequential);
  for (const uint32_t key : {0U, 0xffffffffU, 0xa5a5a5a5U}) {
    s_[key % 1000].a = key;
    reload();
    expect_all_within_limits(9);
    r_[key % 1000].a = key;
    reload();
    expect_all_within_limits(9);
  }
}

TEST_F(PagedJoin, KeysThatDifferInOneHalfOnlyDoNotMatch) {
  for (const int shift : {0, 16}) {
    make_tables({20, 29}, 0.5,
                [shift](uint32_t n) { return (n + 1) << shift | 0x2020U << (16 - shift); });
    expect_all_within_limits(9);
  }
}

TEST_F(PagedJoin, KeysRepeatedInSAllMatch) {
  make_tables({300, 300}, 1, scattered);
  for (Tuple& tuple : s_) tuple.a = r_[tuple.b % 7].a;
  reload();
  for (const int frames : {27, 128}) {
    expect_within_limits(kNestedLoop, frames);
    expect_within_limits(kSortMerge, frames);
    EXPECT_GT(join(kHash, frames).writes, 900U) << "the result never reached a page lent to S";
  }
}

TEST_F(PagedJoin, RepeatedKeysGiveTheExactResultOrAnError) {
  common::Random random(5);
  int refusals = 0;
  constexpr int kTrials = 40;
  for (int trial = 0; trial < kTrials; ++trial) {
    make_tables({20, 29}, 0.9, scattered);
    for (Table* table : {&r_, &s_}) {
      const std::size_t copies = std::array<std::size_t, 4>{0, 1, 3, 50'000}[random.below(4)];
      const uint32_t key = (trial % 2 == 0 ? r_ : *table).back().a;
      for (std::size_t i = 0; i < copies; ++i) (*table)[random.below(table->size())].a = key;
    }
    reload();
    for (const Algorithm& algorithm : kAlgorithms) {
      try {
        join(algorithm, 9);
      } catch (const common::InputError& error) {
        EXPECT_TRUE(contains(error.what(), "keys must be distinct"));
        ++refusals;
      }
    }
  }
  EXPECT_GT(refusals, 0);
  EXPECT_LT(refusals, 3 * kTrials);
}

TEST_F(PagedJoin, RefusesSizesThatBreakThePromises) {
  File file(database_);
  for (const Algorithm& algorithm : kAlgorithms) {
    EXPECT_THROW(algorithm.join(file, 2, 1, nullptr, 9), common::UsageError);
    EXPECT_THROW(algorithm.join(file, 0, 1, nullptr, 9), common::UsageError);
    EXPECT_THROW(algorithm.join(file, 1, 1, nullptr, 2), common::UsageError);
  }
  EXPECT_THROW(hash_join(file, 18, 19, nullptr, 8), common::UsageError);
  EXPECT_THROW(sort_merge_join(file, 18, 19, nullptr, 8), common::UsageError);
}

TEST_F(PagedJoin, TheVerifierFindsEachKindOfFault) {
  make_tables({4, 6}, 0.5, scattered);
  join(kHash, 6);
  File file(database_);
  Verifier verifier(file, database_.layout(), /*memory_bytes=*/3 * kPageBytes);
  EXPECT_EQ(verifier.find_fault(1024), std::nullopt);
  EXPECT_EQ(verifier.find_fault(1023), "the result has 1023 tuples instead of 1024");
  Tuple* result = database_.tuples(10);
  std::swap(result[0].b, result[1000].b);
  EXPECT_EQ(verifier.find_fault(1024), "the result has wrong tuples");
  std::swap(*database_.tuples(0), *database_.tuples(1));
  EXPECT_EQ(verifier.find_fault(1024), "R or S has changed");
}

TEST(PagedFile, CountsPagesAndReachesPastFourGibibytes) {
  const TempDir dir;
  const auto bytes = common::posix_file_system().open(dir.path("f"), common::OpenMode::kCreateNew);
  File file(*bytes);
  std::string pages(bytes_in(3), 'x');
  file.write(pages.data(), 1 << 20, 2);
  EXPECT_EQ(bytes->size(), (4ULL << 30) + 2 * kPageBytes);
  file.read(pages.data(), (1 << 20) - 1, 3);
  EXPECT_EQ(pages, std::string(kPageBytes, '\0') + std::string(2 * kPageBytes, 'x'));
  EXPECT_EQ(file.getNumReads(), 3U);
  EXPECT_EQ(file.getNumWrites(), 2U);
  EXPECT_THROW(file.read(pages.data(), 1 << 20, 3), common::IoError);
}

TEST(HeapMeter, GivesThePeakOfThisThreadAlone) {
  const auto hold = [](std::size_t bytes) { ::operator delete(::operator new(bytes)); };
  const std::vector<char> before(500'000);
  const std::uint64_t peak = measure_peak_heap_bytes([&] {
    void* kept = ::operator new[](10'000);
    for (int i = 0; i < 5; ++i) hold(30'000);
    std::thread(hold, 1'000'000).join();
    ::operator delete[](kept);
  });
  EXPECT_GE(peak, 40'000U);
  EXPECT_LT(peak, 40'100U);
}

}  // namespace
}  // namespace test
