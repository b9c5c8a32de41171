#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <set>
#include <sstream>

#include "common/keys/Random.hpp"
#include "linhash/LinHashIdx.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

using linhash::Bucket;
using linhash::LinHashIdx;

template <typename Printable>
std::string printed(const Printable& printable) {
  std::ostringstream out;
  printable.print(out);
  return out.str();
}

/// The keys of each bucket, read back from `print`.
std::vector<Words> buckets_of(const LinHashIdx& index) {
  std::vector<Words> buckets;
  for (std::string line : split(printed(index))) {
    if (!contains(line, "|")) continue;
    line.erase(0, line.find('|'));
    std::erase(line, '|');
    buckets.push_back(words_of(line));
  }
  return buckets;
}

TEST(Bucket, SaysWhichKeysWentToAnOverflowPage) {
  Bucket bucket(2);
  EXPECT_EQ(printed(bucket), "| |");
  EXPECT_FALSE(bucket.insert("3"));
  EXPECT_FALSE(bucket.insert("2"));
  EXPECT_TRUE(bucket.insert("5"));
  EXPECT_TRUE(bucket.insert("7"));
  EXPECT_EQ(printed(bucket), "| 3 2 || 5 7 |");
  EXPECT_EQ(bucket.allKeys(), (Words{"3", "2", "5", "7"}));
  EXPECT_EQ(bucket.takeKeys(), (Words{"3", "2", "5", "7"}));
  EXPECT_FALSE(bucket.insert("1"));
  EXPECT_EQ(printed(bucket), "| 1 |");
}

TEST(Bucket, TakesAHundredThousandOverflowPages) {
  Bucket bucket(1);
  for (int key = 0; key <= 100'000; ++key) bucket.insert(std::to_string(key));
  EXPECT_TRUE(bucket.contains("100000"));
  EXPECT_FALSE(bucket.contains("100001"));
  EXPECT_TRUE(printed(bucket).ends_with("| 99999 || 100000 |"));
}

TEST(Bucket, AgreesWithAListOfKeysWithAndWithoutItsLongChainIndex) {
  constexpr std::size_t kLongestWalk = linhash::LongChainIndex::kLongestWalk;
  common::Random random(5);
  for (const std::size_t page_size : {1U, 3U, 1000U}) {
    Bucket bucket(page_size);
    Words model;
    std::size_t longest = 0;
    // The chain grows, shrinks until it is almost empty, and grows again.
    for (int step = 0; step < 6000; ++step) {
      const bool grows = step < 1000 || step >= 5000;
      const std::string key = std::to_string(random.below(2 * kLongestWalk));
      const auto position = std::find(model.begin(), model.end(), key);
      ASSERT_EQ(bucket.contains(key), position != model.end());
      if (grows && random.below(4) > 0) {
        ASSERT_EQ(bucket.insert(key), model.size() >= page_size);
        model.push_back(key);
      } else {
        ASSERT_EQ(bucket.remove(key), position != model.end());
        if (position != model.end()) model.erase(position);
      }
      ASSERT_EQ(bucket.size(), model.size());
      longest = std::max(longest, model.size());
      if (step % 100 != 0) continue;
      Bucket refilled(page_size);
      for (const std::string& kept : model) refilled.insert(kept);
      ASSERT_EQ(printed(bucket), printed(refilled));
    }
    EXPECT_GT(longest, kLongestWalk);
    EXPECT_EQ(bucket.takeKeys(), model);
    EXPECT_FALSE(bucket.contains(model[0]));
  }
}

TEST(LinHashIdx, EndsTheTextbookExampleAsTheBookDoes) {
  LinHashIdx index({.initial_num_buckets = 4, .max_bucket_size = 4});
  for (const auto& key : words_of("32 44 36 9 25 5 14 18 10 30 31 35 7 11 43 37 29 22 66 34 50")) {
    index.insert(key);
  }
  std::vector<Words> buckets = buckets_of(index);
  for (Words& keys : buckets) std::sort(keys.begin(), keys.end());
  EXPECT_EQ(buckets, (std::vector<Words>{{"32"},
                                         {"25", "9"},
                                         {"10", "18", "34", "50", "66"},
                                         {"11", "35", "43"},
                                         {"36", "44"},
                                         {"29", "37", "5"},
                                         {"14", "22", "30"},
                                         {"31", "7"}}));
  EXPECT_TRUE(printed(index).starts_with("Level: 1\n--> 000 |"));
}

TEST(LinHashIdx, HoldsWhatASetHoldsAndEachKeyInItsBucket) {
  common::Random random(2);
  for (int round = 0; round < 40; ++round) {
    const linhash::Config config{.initial_num_buckets = 1U << random.below(4),
                                 .max_bucket_size = 1 + random.below(4),
                                 .using_hash = round % 4 == 0};
    const int stride = 1 << random.below(9);
    LinHashIdx index(config);
    std::set<std::string> model;
    for (int step = 0; step < 1000; ++step) {
      const std::string key = std::to_string((static_cast<int>(random.below(900)) - 450) * stride);
      ASSERT_EQ(index.contains(key), model.contains(key)) << key;
      index.insert(key);
      model.insert(key);
    }
    const std::vector<Words> buckets = buckets_of(index);
    const std::size_t mask = 2 * std::bit_floor(buckets.size()) - 1;
    std::multiset<std::string> stored;
    for (std::size_t bucket = 0; bucket < buckets.size(); ++bucket) {
      for (const std::string& key : buckets[bucket]) {
        const std::size_t wide = linhash::custom_hash(key, config.using_hash) & mask;
        EXPECT_EQ(bucket, wide < buckets.size() ? wide : wide & (mask / 2)) << key;
        stored.insert(key);
      }
    }
    EXPECT_EQ(stored, std::multiset<std::string>(model.begin(), model.end()));
  }
}

TEST(LinhashPrompt, RunsItsSample) {
  const Outcome outcome = run({"linhash.exe"}, read_file(source_path("data/linhash/test.txt")));
  EXPECT_EQ(outcome, prints("Level: 0\n    000 00 | |\n--> 001 01 | 1 13 || 17 |\n"
                            "    010 10 | 2 |\n    011 11 | |\n    100    | |\n\n"
                            "Level: 0\n    000 00 | 8 |\n    001 01 | 1 17 |\n"
                            "--> 010 10 | 2 6 || 10 |\n    011 11 | 3 |\n    100    | 4 |\n"
                            "    101    | 13 21 |\n\n"));
}

TEST(LinhashPrompt, SkipsABadTokenAndKeepsTheRest) {
  const std::string expected = run({"linhash.exe"}, "1 2 print").out;
  for (const std::string token : {"abc", "1.5", "007", "+5", "-0", "-", "PRINT", "1e3"}) {
    EXPECT_EQ(
        run({"linhash.exe"}, "1 " + token + " 2 print"),
        (Outcome{1, expected, "Error: [" + token + "] could not be converted to an integer\n"}));
  }
  EXPECT_EQ(run({"linhash.exe"}, "1 2147483648 2 print"),
            (Outcome{1, expected, "Error: [2147483648] is out of range for the integer type\n"}));
}

TEST(LinhashPrompt, TakesAnyWordWithStringKeys) {
  // H("hello") ends in binary 00, and H("0") in 10.
  EXPECT_EQ(run({"linhash.exe", "--string-keys"}, "hello 0 print"),
            prints("Level: 0\n--> 00 | hello |\n    01 | |\n    10 | 0 |\n    11 | |\n\n"));
  EXPECT_TRUE(contains(run({"linhash.exe", "--string-keys"}, "help print").out, "| help |"));
  EXPECT_TRUE(contains(run({"linhash.exe"}, "help").out, "print "));
}

TEST(LinhashPrompt, RefusesBadConstants) {
  EXPECT_TRUE(fails(run({"linhash.exe", "--buckets", "0"}), 1, "--buckets: '0'"));
  EXPECT_TRUE(fails(run({"linhash.exe", "--buckets", "-4"}), 1, "--buckets: '-4'"));
  EXPECT_TRUE(fails(run({"linhash.exe", "--buckets=4294967296"}), 1, "16777216"));
  EXPECT_TRUE(fails(run({"linhash.exe", "--bucket-size", "0"}), 1, "--bucket-size"));
}

}  // namespace
}  // namespace test
