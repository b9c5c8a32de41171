// The commands and options that the hashing prompt has for other textbooks, and its limits.

#include <gtest/gtest.h>

#include <sstream>

#include "common/Error.hpp"
#include "linhash/ExtendibleHashIdx.hpp"
#include "linhash/LinHashIdx.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

Outcome at_prompt(const std::string& options, const std::string& input) {
  return run(words_of("linhash.exe " + options), input);
}

TEST(HashingPrompt, SearchesAndDeletes) {
  for (const std::string scheme : {"linear", "extendible", "static"}) {
    EXPECT_EQ(at_prompt("--scheme " + scheme,
                        "7, -6, search -6, delete -6 search\n-6 delete 99 search 99"),
              (Outcome{0, "found -6\nabsent -6\nabsent 99\n",
                       "Note: 99 is not in the index, so nothing is deleted\n"}));
  }
}

TEST(HashingPrompt, TakesGivenHashes) {
  EXPECT_EQ(at_prompt("--buckets 2",
                      "Perryridge=1111 15=10 007=1 Perryridge=1111 15 print"
                      " search Perryridge=1111 search Downtown=1 delete 15 15=1 search 15=1"),
            prints("Level: 0\n--> 0 | 15 |\n    1 | Perryridge 007 |\n\n"
                   "found Perryridge\nabsent Downtown\nfound 15\n"));
}

TEST(HashingPrompt, LabelsOtherNumbersOfBucketsInDecimal) {
  EXPECT_EQ(at_prompt("--buckets 3 --bucket-size 1", "-1 -3 6 print"),
            prints("Level: 0\n    0 | 6 |\n--> 1 | |\n    2 | -1 |\n    3 | -3 |\n\n"));
  EXPECT_EQ(at_prompt("--scheme static --buckets 3 --hash-bits 64", "-1 print"),
            prints("static hashing\n    0 | -1 |\n    1 | |\n    2 | |\n\n"));
}

TEST(HashingPrompt, KeepsEveryWordAsAKeyWithStringKeys) {
  EXPECT_EQ(at_prompt("--string-keys --scheme static --buckets 1 --bucket-size 9",
                      "search delete A=01 A=1 7, , print"),
            prints("static hashing\n    0 | search delete A=01 A=1 7, , |\n\n"));
}

TEST(HashingPrompt, NamesTheCauseOfBadInputAndChangesNothing) {
  const std::string options = "--scheme extendible";
  const std::string start = "0 1048576 A=01 ";
  const std::string state = at_prompt(options, start + "print").out;
  for (const auto& [input, cause] : std::vector<std::pair<std::string, std::string>>{
           {"print delete", "delete needs a key"},
           {"delete print", "delete needs a key"},
           {"print search exit 5 print", "search needs a key"},
           {"delete x print", "[x] could not be converted"},
           {"search 2147483648 print", "out of range"},
           {"B=012 print", "binary digits"},
           {"B= print", "binary digits"},
           {"B=" + std::string(65, '1') + " print", "1 to 64"},
           {"=01 print", "the name is missing"},
           {"B=1,C=0 print", "not commas"},
           {"A=11 print", "[A=11] has the name of [A=01]"},
           {"delete A=11 print", "[A=11] has the name of [A=01]"},
           {"0=11 print", "[0=11] has the name of [0]"},
           {"2097152 print", "global depth past 20"}}) {
    const Outcome outcome = at_prompt(options, start + input);
    EXPECT_TRUE(fails(outcome, 1, cause));
    EXPECT_EQ(outcome.out, state) << input;
  }
  EXPECT_TRUE(fails(at_prompt(options + " --bits high", "A=1 5"), 1, "needs --hash-bits"));
}

TEST(HashingPrompt, RefusesOptionsThatDoNotFit) {
  for (const auto& [options, cause] : std::vector<std::pair<std::string, std::string>>{
           {"--scheme cuckoo", "linear, extendible, static"},
           {"--scheme extendible --buckets 6", "power of two"},
           {"--scheme extendible --buckets 2097152", "up to 2^20"},
           {"--scheme static --split overflow", "linear only"},
           {"--bits high", "extendible only"},
           {"--scheme extendible --bits high --string-keys", "needs --hash-bits"},
           {"--split load", "load:X"},
           {"--split load:80%", "write load:0.8"},
           {"--split load:0", "'0' is not a number"},
           {"--split every:0", "'0' is not a whole number"},
           {"--hash-bits 65", "1 to 64"}}) {
    EXPECT_TRUE(fails(at_prompt(options, ""), 1, cause));
  }
}

TEST(HashingPrompt, TakesStringsOfBitsAsTheirOwnHashes) {
  EXPECT_EQ(
      at_prompt("--binary-keys --scheme static",
                "0110 10 insert 0001* A=11 0110 delete 10 search 0001 search 1 print"),
      prints("found 0001\nabsent 1\n"
             "static hashing\n    00 | |\n    01 | 0001 |\n    10 | 0110 |\n    11 | A |\n\n"));
  EXPECT_EQ(at_prompt("--binary-keys --scheme static --buckets 3 --hash-bits 2", "1101 print"),
            prints("static hashing\n    0 | |\n    1 | 1101 |\n    2 | |\n\n"));
  EXPECT_TRUE(fails(at_prompt("--binary-keys", "0102"), 1, "[0102] is not 1 to 64 binary digits"));
  EXPECT_TRUE(fails(at_prompt("--binary-keys", std::string(65, '1')), 1, "1 to 64"));
  EXPECT_TRUE(fails(at_prompt("--binary-keys", "01,10"), 1, "put spaces between keys"));
  EXPECT_TRUE(fails(at_prompt("--binary-keys --string-keys", ""), 1, "give one"));
}

TEST(HashingPrompt, NotesKeysThatLookLikeBits) {
  for (const char* input : {"1010 1111 print", "0001 1001", "101 search 110"}) {
    EXPECT_TRUE(contains(at_prompt("", input).err, "--binary-keys")) << input;
  }
  for (const char* input : {"10 11", "100 1000", "101 102", "101 print 5", "A=101 B=110", ""}) {
    EXPECT_EQ(at_prompt("", input).err, "") << input;
  }
}

TEST(HashingPrompt, NotesALoadThatLooksLikeAPercentage) {
  EXPECT_TRUE(at_prompt("--split load:85", "").err.ends_with("for 85%, write load:0.85\n"));
  EXPECT_EQ(at_prompt("--split load:1.5", ""), prints(""));
}

TEST(HashingPrompt, GivesStatistics) {
  // One chain of three pages, in which the five keys take 1 + 1 + 2 + 2 + 3 reads.
  EXPECT_EQ(at_prompt("--scheme static --stats", "0 4 8 12 16 1 2 delete 2").err,
            "keys: 6\nbuckets: 4\noverflow_pages: 2\nload: 0.750\npages_per_search: 1.667\n");
  EXPECT_EQ(at_prompt("--stats", "").err,
            "keys: 0\nbuckets: 4\noverflow_pages: 0\nload: 0.000\npages_per_search: 0.000\n");
}

TEST(HashingPrompt, KeepsItsReleasedAbbreviations) {
  EXPECT_EQ(at_prompt("--s --buckets 1", "a print"), prints("Level: 0\n-->  | a |\n\n"));
}

TEST(ExtendibleHashIdx, ReachesDepthTwentyAndComesBack) {
  linhash::ExtendibleHashIdx index({.initial_num_buckets = 1, .max_bucket_size = 1});
  index.insert("0");
  index.insert("524288");
  EXPECT_THROW(index.insert("1048576"), common::InputError);
  EXPECT_TRUE(index.remove("0") && index.remove("524288"));
  std::ostringstream out;
  index.print(out);
  EXPECT_EQ(out.str(),
            "extendible hashing, global depth 0, directory slots 1\n    0 depth 0 | |\n\n");
}

/// An index that walked the chain for each new key would compare keys 2^33 times.
template <typename Index>
void expect_to_take_one_long_chain(const linhash::Config& config) {
  constexpr int kKeys = 1 << 17;
  Index index(config);
  for (int i = 0; i < kKeys; ++i) index.insert(std::to_string(2 * i));
  for (int i = 0; i < 3; ++i) ASSERT_TRUE(index.remove(std::to_string(2 * i)));
  std::ostringstream out;
  index.print(out);
  EXPECT_TRUE(contains(out.str(), " | 6 8 || 10 12 |"));
  EXPECT_TRUE(contains(out.str(), "| 262138 262140 || 262142 |\n"));
}

TEST(LongChain, FillsQuicklyHoweverLongItIs) {
  const linhash::SplitRule never{.kind = linhash::SplitRule::Kind::kEvery, .period = 1 << 20};
  const linhash::Config config{.initial_num_buckets = 1, .hash_bits = 1, .split_rule = never};
  expect_to_take_one_long_chain<linhash::ExtendibleHashIdx>(config);
  expect_to_take_one_long_chain<linhash::LinHashIdx>(config);
}

TEST(LinHashIdx, TellsAListenerOnlyOfTheEventsThatItHandles) {
  struct Listener {
    std::string heard;
    void on(const linhash::KeyInserted& event) { heard += event.key; }
  } listener;
  linhash::LinHashIdx index({}, linhash::Observer(&listener));
  for (const char* key : {"1", "5", "9", "9"}) index.insert(key);
  index.remove("1");
  EXPECT_EQ(listener.heard, "159");
}

}  // namespace
}  // namespace test
