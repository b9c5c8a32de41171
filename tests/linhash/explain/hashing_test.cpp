// What --explain says at the hashing prompt.

#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"

namespace test {
namespace {

/// All that is told after the first step.
std::string told_of_hashing(const std::string& options, const std::string& input) {
  const std::string told = run(words_of("linhash.exe --explain " + options), input).err;
  return told.substr(told.find('\n') + 1);
}

TEST(Explain, TellsEachStepOfLinearHashing) {
  const Outcome outcome =
      run(words_of("linhash.exe --buckets 2 --bucket-size 1 --explain"), "2 4 6 6 -1");
  EXPECT_EQ(
      outcome.err,
      R"(The index starts at level 0 with 2 empty buckets. A page holds 1 key, and next = 0 is the first bucket to split.
Insert 2: h0 = 2 mod 2 = 0, which is not below next = 0, so h0 decides. The key goes to bucket 0.
Insert 4: h0 = 4 mod 2 = 0, which is not below next = 0, so h0 decides. Bucket 0's first page is full, so the key goes to a new overflow page.
The overflow splits bucket next = 0, and bucket 2 is added. h1 redistributes the keys 2 4.
Rehash 2: h1 = 2 mod 4 = 2, so it moves to bucket 2.
Rehash 4: h1 = 4 mod 4 = 0, so it stays in bucket 0.
The split moved 1 key to bucket 2. next advances to 1.
Insert 6: h0 = 6 mod 2 = 0, which is below next = 1 and has split, so h1 = 6 mod 4 = 2 decides. Bucket 2's first page is full, so the key goes to a new overflow page.
The overflow splits bucket next = 1, and bucket 3 is added. There are no keys to redistribute.
The split moved 0 keys to bucket 3. Every bucket of the round has split, so level 1 begins with 4 buckets, and next returns to 0.
Insert 6: h1 = 6 mod 4 = 2, which is not below next = 0, so h1 decides. Bucket 2 has the key already, so nothing changes.
Insert -1: h1 = -1 mod 4 = 3, which is not below next = 0, so h1 decides. The key goes to bucket 3.
)");
}

TEST(Explain, TellsSearchesDeletionsAndShrinking) {
  EXPECT_EQ(told_of_hashing("--scheme static --buckets 3 --bucket-size 1",
                            "-1 A=101 search A search 8 delete -1 delete 5 delete A"),
            R"(Insert -1: h = -1 mod 3 = 2. The key goes to bucket 2.
Insert A (hash 101): h = 5 mod 3 = 2. Bucket 2's first page is full, so the key goes to a new overflow page.
Search A (hash 101): h = 5 mod 3 = 2. Bucket 2 has the key.
Search 8: h = 8 mod 3 = 2. Bucket 2 does not have the key, so it is absent.
Delete -1: h = -1 mod 3 = 2. The key leaves bucket 2. The chain closes up, and an overflow page goes.
Delete 5: h = 5 mod 3 = 2. Bucket 2 does not have the key, so nothing changes.
Note: 5 is not in the index, so nothing is deleted
Delete A (hash 101): h = 5 mod 3 = 2. The key leaves bucket 2, which is now empty.
)");
  EXPECT_TRUE(told_of_hashing("--buckets 1 --bucket-size 1", "0 1 delete 1")
                  .ends_with("The last bucket, 1, is empty, so it goes. next steps back to 0, at "
                             "the end of level 0, and that bucket counts as not yet split.\n"));
}

TEST(Explain, SaysWhyABucketSplitsOrNot) {
  for (const auto& [rule, sentence] : std::vector<std::pair<std::string, std::string>>{
           {"new-page", "The new overflow page splits bucket next = 0,"},
           {"new-page", "its last overflow page. No page is made, so nothing splits."},
           {"load:0.75", "The load is 3 / (2 x 2) = 0.75, so nothing splits."},
           {"load:0.75", "The load is 4 / (2 x 2) = 1, above 0.75. That splits bucket next = 0,"},
           {"every:3", "It is new key number 2, so nothing splits."},
           {"every:3", "New key number 3 splits bucket next = 0,"}}) {
    EXPECT_TRUE(contains(told_of_hashing("--buckets 2 --split " + rule, "1 5 9 13"), sentence))
        << sentence;
  }
}

TEST(Explain, TellsEachStepOfExtendibleHashing) {
  EXPECT_EQ(
      told_of_hashing("--scheme extendible --buckets 2 --bucket-size 1 --bits high",
                      "A=011 B=001 C=001 delete A"),
      R"(Insert A (hash 011): the first bit is 0, and that slot points to bucket 0*. The key goes to bucket 0*.
Insert B (hash 001): the first bit is 0, and that slot points to bucket 0*. Bucket 0* is full, so it has to split.
Bucket 0*'s local depth equals the global depth, 1, so the directory doubles to 4 slots, at global depth 2.
Bucket 0* splits into 00* and 01*, at local depth 2. Bit 2 from the left redistributes the keys A.
Rehash A (hash 011): the first 2 bits are 01, so it moves to bucket 01*.
Insert B (hash 001): the first 2 bits are 00, and that slot points to bucket 00*. The key goes to bucket 00*.
Insert C (hash 001): the first 2 bits are 00, and that slot points to bucket 00*. Bucket 00*'s first page is full, so the key goes to a new overflow page. All its keys have the same hash, so no split could separate them.
Delete A (hash 011): the first 2 bits are 01, and that slot points to bucket 01*. The key leaves bucket 01*, which is now empty.
Bucket 01* is empty, and its buddy 00* has the same local depth, 2. They merge into bucket 0*, at local depth 1.
No bucket has local depth 2, so the directory halves to 2 slots, at global depth 1.
)");
  EXPECT_TRUE(contains(told_of_hashing("--scheme extendible", "-3"),
                       "the last 2 bits are 01, and that slot points to bucket *01."));
}

}  // namespace
}  // namespace test
