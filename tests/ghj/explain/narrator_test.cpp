#include <gtest/gtest.h>

#include "tests/common/trace/Lines.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/Numbers.hpp"

namespace test {
namespace {

/// Joins 50 records with themselves, of which ten share a key.
void expect_every_read_write_and_match(const std::string& options, const Words& sentences) {
  const TempDir dir;
  std::string text = scattered_numbers(40);
  for (char data = 'a'; data < 'k'; ++data) text.append("0 ").append(1, data) += '\n';
  const std::string relation = dir.write("r", text);
  const Outcome outcome =
      run(words_of("GHJ --explain --stats --records-per-page 4 --mem-pages 4 " + options) +
          Words{relation, relation});
  EXPECT_EQ(lines_with(outcome.err, "ead page ") + lines_with(outcome.err, "Read the saved"),
            outcome.stat("reads"));
  EXPECT_EQ(lines_with(outcome.err, " disk page "), outcome.stat("writes"));
  EXPECT_EQ(lines_with(outcome.err, "Match: "), 40U + 10 * 10);
  for (const std::string& sentence : sentences) {
    EXPECT_TRUE(contains(outcome.err, sentence)) << sentence;
  }
}

TEST(ExplainJoin, TellsOfAHashJoinThatOverflows) {
  expect_every_read_write_and_match(
      "", {"Hash (0 a): h1 mod 3 = 959926 mod 3 = 1, so it goes to bucket 1.",
           "Hash (0 a): h1 div 3 mod 3 = 959926 div 3 mod 3 = 1, so it goes to bucket 1.1.",
           "Build (0 a): h2 mod 2 = 17639 mod 2 = 1, so it goes to hash page 1.",
           "(0 e): h2 mod 2 = 17639 mod 2 = 1. That page is full, so it goes to hash page 0",
           "Hash page 1 has overflowed, so search the whole table, which has 8 with this key.",
           "exceed the hash table, which holds 8.", "on a tie the right one is the build side",
           "so partition it again", "save the output page", "use block nested loops",
           "Empty the hash table for block 2"});
}

TEST(ExplainJoin, TellsOfNestedLoops) {
  expect_every_read_write_and_match(
      "--algorithm bnlj",
      {"13 + ceil(13 / 2) * 13 = 104. On a tie the left one is the outer relation.",
       "Block 7 of 7 holds 1 page of the left relation",
       "Compare (0 j) with the block, which holds 8 records with this key."});
}

TEST(ExplainJoin, TellsOfASortMergeJoinAndWhyItPassesTheFormula) {
  // Each side makes 4 runs and then 2, and one has to go on to 1: 2 * 13 * (2 + 3) + 26 = 156.
  expect_every_read_write_and_match(
      "--algorithm smj",
      {"Merge the left runs A0 to A2 into run B0.", "Copy the leftover left run A3 into run B1.",
       "Merge the right runs B0 and B1 into run C0.", "Merge 2 left runs and 1 right run",
       "More left records have this key, so read page", "The formula gives 156 I/Os",
       " reads for repeated keys."});
}

TEST(ExplainJoin, WorksANegativeKeyByItsRemainder) {
  const TempDir dir;
  const std::string relation = dir.write("r", "-1 a\n");
  const Outcome outcome = run(words_of("GHJ --explain --hash mod") + Words{relation, relation});
  EXPECT_TRUE(contains(outcome.err, "h1 mod 15 = -1 mod 15 = 14, so")) << outcome;
  EXPECT_TRUE(contains(outcome.err, "h2 mod 14 = -1 mod 14 = 13, so")) << outcome;
}

}  // namespace
}  // namespace test
