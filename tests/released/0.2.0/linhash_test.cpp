// An outside program's use of what release 0.2.0 added. It must compile and pass, unchanged, in
// every later one.

#include <gtest/gtest.h>
#include <unistd.h>

#include <sstream>

#include "linhash/ExtendibleHashIdx.hpp"
#include "linhash/LinHashIdx.hpp"
#include "linhash/StaticHashIdx.hpp"
#include "linhash/index/Index.hpp"

namespace {

using namespace linhash;

struct Listener {
  void on(const KeySought& e) { seen << " ?" << e.key << e.bucket << e.found; }
  void on(const KeyRemoved& e) { seen << " -" << e.key << e.bucket << e.found; }
  void on(const BucketDropped& e) { seen << " drop" << e.next << e.level; }
  void on(const BucketFull& e) { seen << " full" << e.key << e.bucket; }
  void on(const DirectoryResized& e) { seen << " depth" << e.global_depth; }
  void on(const BucketSplit& e) { seen << " split" << e.bucket << e.image << e.keys.size(); }
  void on(const BucketsMerged& e) { seen << " merge" << e.emptied << e.buddy; }
  std::ostringstream seen;
};

template <typename Printable>
std::string printed(const Printable& printable) {
  std::ostringstream out;
  printable.print(out);
  return out.str();
}

TEST(LinHashIdx, SearchesRemovesAndSplitsByRule) {
  Listener listener;
  const SplitRule rule{SplitRule::Kind::kEvery, 1, 2};
  LinHashIdx index(Config{2, 2, false, 0, rule, false}, Observer(&listener));
  for (const char* key : {"2", "4"}) index.insert(key);
  EXPECT_TRUE(index.search("2") && index.remove("2") && !index.remove("2"));
  EXPECT_EQ(listener.seen.str(), " ?221 -221 drop00 -200");
  const LinHashIdx moved = std::move(index);
  EXPECT_EQ(printed(moved), "Level: 0\n--> 0 | 4 |\n    1 | |\n\n");
}

TEST(SplitRule, CountsSplits) {
  using Kind = SplitRule::Kind;
  const SplitRule::Counts counts{
      .page_size = 2, .buckets = 2, .keys = 4, .keys_in_chain = 4, .insertions = 4};
  EXPECT_EQ(SplitRule{.kind = Kind::kOverflow}.splitsAfter(counts), 1U);
  EXPECT_EQ(SplitRule{.kind = Kind::kNewPage}.splitsAfter(counts), 0U);
  EXPECT_EQ((SplitRule{.kind = Kind::kLoad, .max_load = 0.5}.splitsAfter(counts)), 2U);
  EXPECT_EQ((SplitRule{.kind = Kind::kEvery, .period = 3}.splitsAfter(counts)), 0U);
}

TEST(ExtendibleHashIdx, ReportsAndPrints) {
  Listener listener;
  ExtendibleHashIdx index(
      {.initial_num_buckets = 1, .max_bucket_size = 1, .hash_bits = 2, .leading_bits = true},
      Observer(&listener));
  for (const char* key : {"1", "b=10"}) index.insert(key);
  EXPECT_EQ(printed(index),
            "extendible hashing, global depth 1, directory slots 2\n"
            "    0 depth 1 | 1 |\n    1 depth 1 | b |\n\n");
  EXPECT_TRUE(index.search("1") && index.remove("1") && !index.contains("1"));
  EXPECT_EQ(listener.seen.str(), " fullb=100 depth1 split011 ?101 -101 merge01 depth0");
  EXPECT_EQ(ExtendibleHashIdx::kMaxDepth, 20U);
}

TEST(StaticHashIdx, ReportsAndPrints) {
  Listener listener;
  StaticHashIdx index({.initial_num_buckets = 3, .max_bucket_size = 1}, Observer(&listener));
  for (const char* key : {"2", "-1", "5"}) index.insert(key);
  EXPECT_TRUE(index.remove("2") && !index.search("2") && index.contains("5"));
  EXPECT_EQ(listener.seen.str(), " -221 ?220");
  EXPECT_EQ(printed(index), "static hashing\n    0 | |\n    1 | |\n    2 | -1 || 5 |\n\n");
  EXPECT_THROW(StaticHashIdx({.max_bucket_size = 0}), common::UsageError);
}

TEST(Bucket, ListsAndPrintsWholeKeys) {
  Bucket bucket(1);
  for (const char* key : {"a=1", "b"}) bucket.insert(key);
  EXPECT_EQ(bucket.pageSize(), 1U);
  EXPECT_EQ(bucket.allKeys(), (std::vector<std::string>{"a=1", "b"}));
  EXPECT_EQ(printed(bucket), "| a=1 || b |");
}

TEST(Hash, ReadsKeysAndBits) {
  const Hash hash = key_hash("a=110", Config());
  EXPECT_TRUE(hash.value == 6 && hash.bits == 3 && !hash.negative && hash.mod(4) == 2);
  EXPECT_EQ(key_name("a=110", Config()), "a");
  EXPECT_EQ(binary(reversed_bits(low_bits(14, 3), 3), 4), "0011");
  EXPECT_EQ(bucket_label(1, 4, Config()), "01");
  EXPECT_STREQ(key_error("a", "is bad").what(), "[a] is bad");
}

TEST(Index, KnowsALongChain) {
  const common::StoreWorkspace workspace{
      {common::posix_file_system(), 1 << 20, 1, testing::TempDir(), common::ignore_progress},
      [](const std::string&) {}};
  const std::string path = testing::TempDir() + "released-chain-" + std::to_string(getpid());
  linhash::index::Index stored(
      workspace, path, common::Access::kCreate,
      {linhash::index::SchemeKind::kLinear, linhash::index::HashKind::kMix, 512});
  stored.insert("a", "first");
  EXPECT_FALSE(stored.has_chain_beyond("a", 1));
  for (int value = 0; value < 500; ++value) stored.insert("a", std::to_string(value));
  EXPECT_TRUE(stored.has_chain_beyond("a", 1));
  stored.destroy();
}

}  // namespace
