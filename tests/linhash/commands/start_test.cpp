// `linhash.exe --start`.

#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "common/keys/Random.hpp"
#include "linhash/Hash.hpp"
#include "linhash/commands/CourseCommand.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

Outcome run_from(const std::string& picture, const std::string& options, const std::string& input) {
  const common::Command course{"", "", [](const common::Context& context, common::Arguments words) {
                                 return linhash::run_course(context, words, {});
                               }};
  MemoryFileSystem files;
  files.open("p", common::OpenMode::kCreateNew)->write(picture);
  return files.run(course, words_of(options), input);
}

Outcome started(const std::string& picture, const std::string& options = "",
                const std::string& input = "print") {
  return run_from(picture, options + " --start p", input);
}

std::string random_steps(common::Random& random, const std::string& options, bool deletes) {
  std::string steps;
  for (auto count = random.below(40); count > 0; --count) {
    const auto key = random.below(32);
    if (deletes && random.below(3) == 0) steps += "delete ";
    steps += contains(options, "--binary-keys") ? linhash::binary(key, 5)
                                                : std::to_string(static_cast<int>(key) - 4);
    steps += ' ';
  }
  return steps;
}

TEST(Start, GoesOnAsIfTheRunHadNeverStopped) {
  common::Random random(24);
  for (const std::string variant :
       {"--buckets 1", "--buckets 3", "--split new-page", "--buckets 2 --split load:0.7",
        "--buckets 5 --split every:3", "--binary-keys --buckets 2", "--string-keys",
        "--scheme static --buckets 11", "--scheme static --buckets 1", "--scheme extendible",
        "--scheme extendible --buckets 1 --hash-bits 3",
        "--scheme extendible --buckets 2 --hash-bits 4 --bits high",
        "--scheme extendible --buckets 1 --binary-keys --bits high"}) {
    for (int round = 0; round < 8; ++round) {
      const std::string options = variant + " --bucket-size " + std::to_string(1 + round % 3);
      const bool deletes = !contains(options, "--string-keys");
      // A picture does not show how many keys have come and gone.
      const std::string before =
          random_steps(random, options, deletes && !contains(options, "every"));
      const std::string after = random_steps(random, options, deletes).append("print");
      SCOPED_TRACE(testing::Message() << options << ": " << before << "/ " << after);

      const Outcome first = run_from("", options + " --explain", before + "print");
      const Outcome whole = run_from("", options + " --explain --stats", before + after);
      const Outcome second = started(first.out, options + " --explain --stats", after);
      ASSERT_EQ(second.status, 0) << second;
      ASSERT_EQ(second.out, whole.out);
      ASSERT_EQ(second.err.substr(second.err.find('\n') + 1), whole.err.substr(first.err.size()));

      // Statistics that followed all the events equal those that are read off the last picture.
      const Outcome counted = started(whole.out, options + " --stats", "");
      ASSERT_TRUE(counted.err.starts_with("keys: ") && whole.err.ends_with(counted.err)) << counted;
    }
  }
}

TEST(Start, TakesAnySpacing) {
  const std::string printed =
      "Level: 0\n    000 00 | |\n--> 001 01 | 1 13 || 17 |\n    010 10 | 2 |\n"
      "    011 11 | |\n    100    | |\n\n";
  for (const char* picture :
       {"Level: 0  0 ||  --> 1 |1 13||17|  2 |2|  3 ||  4 ||",
        "Level:0 000 00||-->001 01|1 13||17|010 10|2|011 11||100||",
        "\ufeff\r\n level : 0\r\n\r\n000\t00\t|\t|\r\n--> 001 01 | 1\u00a013 | | 17 |\r\n"
        "010 10 |\r\n2\r\n|\r\n011 11 | |\r\n100 | |",
        "Level: 0\n000 | |\n--> 01 | 1*, 13* || 17* |\n10 | 2* |\n11 | |\n100 00 | |\n"}) {
    EXPECT_EQ(started(picture), prints(printed)) << picture;
  }
}

TEST(Start, TakesTheSchemeAndTheInitialBucketsFromThePicture) {
  EXPECT_EQ(started("static hashing 0|3| 1|| 2||", "", "5 print"),
            prints("static hashing\n    0 | 3 |\n    1 | |\n    2 | 5 |\n\n"));
  EXPECT_EQ(started("Level: 1 --> 0|2| 1|1|", "", "delete 1 print"),
            prints("Level: 0\n-->  | 2 |\n\n"));
  EXPECT_EQ(
      started("extendible hashing,global depth 1,directory slots 2 0 depth 1|A=10| 1 depth 1|B=1|",
              "", "delete B print"),
      prints("extendible hashing, global depth 0, directory slots 1\n    0 depth 0 | A |\n\n"));
}

TEST(Start, NamesWhatIsWrongWithAPicture) {
  const std::string two = "extendible hashing, global depth 1, directory slots 2\n";
  const std::string four = "extendible hashing, global depth 2, directory slots 4\n";
  for (const auto& [picture, cause] : std::vector<std::pair<std::string, std::string>>{
           {"\n", "p is empty"},
           {"1 2 3", "expected the first line that print writes"},
           {"Level: 0", "expected a bucket's label, but the file ends"},
           {"Level: 99999999999999999999", "the level is at most 40"},
           {"Level: 0\n--> 0 |2|\n1 |1|\nfound 1",
            "line 4: expected a bucket's label, but found 'found'"},
           {"Level: 0\n--> |2|\nLevel: 0\n--> |2|", "line 3: a second index"},
           {"Level: 0\n--> 0 |2 4|6|\n1 |1|", "line 2: a | is missing"},
           {"Level: 0\n--> 0 |2|\n1 |1", "line 3: a | is missing"},
           {"Level: 0\n--> 0 |2 7|\n1 ||",
            "line 2: the key 7 is in bucket 0, but belongs in bucket 1"},
           {"Level: 0\n00 0 |2|\n--> 01 1 ||\n10 ||",
            "key 2 is in bucket 00, but belongs in bucket 10"},
           {"Level: 0\n0 ||\n1 ||", "no --> marks"},
           {"Level: 0\n--> 0 ||\n--> 1 ||", "line 3: a second -->"},
           {"Level: 0\n0 ||\n--> 1 ||", "no index has 2 buckets at level 0 with next = 1"},
           {"Level: 2\n--> 0 ||\n1 ||", "no index has 2 buckets at level 2"},
           {"Level: 0\n--> 00 ||\n01 ||\n10 ||", "is a row missing"},
           {"Level: 0\n--> 00 ||\n01 ||", "is a row missing"},
           {"static hashing\n1 |1|\n0 |2|", "should have the label '0', not '1'"},
           {"static hashing\n0 |9,25|", "put spaces between keys"},
           {"static hashing\n0 |1 2 3|", "a page of 3 keys, but --bucket-size is 2"},
           {"static hashing\n0 |1||2|", "a page of 1 key before an overflow page"},
           {"static hashing\n0 |1 2|| |", "an empty overflow page"},
           {"static hashing\n0 |1 1|", "[1] appears twice"},
           {"static hashing\n0 |A=1 A=0|", "[A] appears twice"},
           {"static hashing\n0 |Ada|", "[Ada] has no hash"},
           {"static hashing\n0 |1.5|", "line 2: [1.5] could not be converted"},
           {"extendible hashing, global depth 21", "a depth is at most 20"},
           {two + "0 depth 1 ||", "has 2 slots, not 1"},
           {two + "0 ||\n1 ||", "expected 'depth' or 'same as'"},
           {two + "0 depth 2 ||\n1 depth 1 ||", "above the global depth"},
           {two + "0 depth 0 ||\n1 depth 1 ||", "slot 1 must be 'same as 0'"},
           {two + "0 depth 1 ||\n1 same as 0", "slot 1, so it needs its own"},
           {two + "0 depth 1 ||\n1 depth 0 ||", "of local depth 1 or more"},
           {two + "0 depth 0 ||\n1 same as 0", "would have halved"},
           {two + "0 depth 1 |2 4||6|\n1 depth 1 ||", "would have split"},
           {two + "0 depth 1 |3|\n1 depth 1 ||", "key 3 is in bucket 0, but belongs in bucket 1"},
           {four + "00 depth 1 ||\n01 same as 00\n10 depth 2 ||\n11 depth 2 ||", "--bits high"}}) {
    const Outcome outcome = started(picture);
    EXPECT_TRUE(fails(outcome, 1, cause)) << picture;
    EXPECT_EQ(outcome.out, "");
  }
}

TEST(Start, RefusesOptionsThatContradictThePicture) {
  const std::string linear = "Level: 1 --> 0|| 1||";
  EXPECT_TRUE(fails(started(linear, "--scheme static"), 1, "--scheme"));
  EXPECT_TRUE(fails(started(linear, "--buckets 2"), 1, "started with 1 bucket, not --buckets 2"));
  EXPECT_TRUE(fails(started(linear, "--bits high"), 1, "extendible only"));
  EXPECT_TRUE(fails(
      started("extendible hashing, global depth 0, directory slots 1 0 depth 0 ||", "--buckets 2"),
      1, "has no bucket of local depth 0"));
  EXPECT_TRUE(contains(started("static hashing 0 |0101 0011|").err, "--binary-keys"));
  EXPECT_TRUE(fails(run_from("", "--start absent", ""), 1, "absent"));
}

}  // namespace
}  // namespace test
