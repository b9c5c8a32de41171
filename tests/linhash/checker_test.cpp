#include <gtest/gtest.h>

#include "tests/checker/Student.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

const std::string kIndexFile = "LinHashIdx.cpp";
const std::string kBucketFile = "Bucket.cpp";
const Words kUsualSizes = {"4_buckets_of_2"};
const Words kDuplicates = {"duplicates"};
const Words kLeastSizes = {"1_bucket_of_1"};
const Words kOneBucket = {"1_bucket_of_2"};

const std::vector<Spoiler> kHashingSpoilers = {
    {kIndexFile,
     "sort(keys.begin(), keys.end());",
     "if (WRONG) sort(keys.begin(), keys.end(), [](auto& a, auto& b) { return stoi(a) < stoi(b); "
     "});"
     "else @",
     {"4_buckets_of_2", "1_bucket_of_1"},
     {"FAIL  4_buckets_of_2 (INITIAL_NUM_BUCKETS=4 MAX_BUCKET_SIZE=2)\n",
      "\nThe shortest input that fails, with INITIAL_NUM_BUCKETS=1 MAX_BUCKET_SIZE=1:\n"
      "    100 4 print\n\n"
      "The right output:\n    Level: 1\n  ! --> 0 | 100 || 4 |\n        1 | |\n\n\n"
      "Your output:\n    Level: 1\n  ! --> 0 | 4 || 100 |\n        1 | |\n\n\n"
      "Likely mistake: a split redistributes the keys in numeric order.",
      "echo 100 4 print | ", "/linhash.exe --explain --buckets 1 --bucket-size 1\n",
      "\n2 of 2 cases fail.\n"}},
    {kIndexFile,
     "sort(keys.begin(), keys.end());",
     "if (!WRONG) @",
     kOneBucket,
     {"in the order in which they lay"}},
    {kIndexFile,
     "if (contains(key))",
     "if (!WRONG) @",
     kDuplicates,
     {":\n    21 21 print\n", "a duplicate is stored. "}},
    {kBucketFile,
     "overflowBucket->contains(key)",
     "!WRONG && @",
     kDuplicates,
     {"if the key is on an overflow page"}},
    {kBucketFile,
     "  if (overflowBucket == nullptr) overflowBucket = new",
     "if (WRONG && overflowBucket) return overflowBucket->insert(key); @",
     kOneBucket,
     {"only when an overflow page is made"}},
    {kIndexFile,
     "bool overflowed =",
     "if (WRONG) { if (directory[bucketOf(key)]->keys.size() == MAX_BUCKET_SIZE) split();"
     "directory[bucketOf(key)]->insert(key); return; } @",
     kLeastSizes,
     {"the split comes before the key goes in"}},
    {kBucketFile,
     "    return false;",
     "if (WRONG) return keys.size() == MAX_BUCKET_SIZE; @",
     kOneBucket,
     {"when a bucket becomes full"}},
    {kIndexFile,
     "if (overflowed)",
     "if (!WRONG || bucketOf(key) == next) @",
     kUsualSizes,
     {"only when bucket `next` overflows"}},
    {kIndexFile,
     "directory[next]->drain(keys);",
     "if (WRONG) directory[full]->drain(keys); else @",
     kUsualSizes,
     {"the bucket that overflowed is split"}},
    {kIndexFile, "if (overflowed)", "if (!WRONG) @", kLeastSizes, {"nothing splits"}},
    {kIndexFile,
     "    directory[custom_hash(key) % modulus",
     "if (WRONG && level < 4) insert(key); else @",
     kUsualSizes,
     {"causes another split"}},
    {kIndexFile, "if (bucket < next)", "if (!WRONG) @", kUsualSizes, {"has already split"}},
    {kBucketFile,
     "if (overflowBucket != nullptr) overflowBucket->drain",
     "if (!WRONG) @",
     kLeastSizes,
     {"loses the keys on overflow pages"}},
    {kBucketFile,
     "  delete overflowBucket;\n",
     "if (WRONG) return; @",
     kLeastSizes,
     {"an empty overflow page stays"}},
    {kIndexFile,
     "next == roundSize()",
     "WRONG ? next == INITIAL_NUM_BUCKETS : @",
     kLeastSizes,
     {"every round ends after INITIAL_NUM_BUCKETS splits"}},
    {kIndexFile, "next == roundSize()", "!WRONG && @", kLeastSizes, {"the round does not end"}},
    {kBucketFile, "keys.size() < MAX_BUCKET_SIZE", "@ + WRONG", kLeastSizes, {"one key too many"}},
    {kBucketFile,
     "keys.size() < MAX_BUCKET_SIZE",
     "WRONG ? keys.size() < 2 : @",
     {"4_buckets_of_2", "1_bucket_of_1"},
     {"ok    4_buckets_of_2", "size of a bucket is hard-coded"}},
    {kIndexFile,
     "INITIAL_NUM_BUCKETS << level",
     "WRONG ? 4 << level : @",
     kLeastSizes,
     {":\n    print\n", "number of buckets is hard-coded"}},
    {kIndexFile,
     "(stoi(key))",
     "(WRONG ? abs(stoll(key)) : @)",
     {"negative_keys"},
     {"without its sign"}},

    // No model knows these.
    {kIndexFile,
     "size_t modulus = 2 * roundSize()",
     "@ / (WRONG ? 2 : 1)",
     kLeastSizes,
     {"a key is in the wrong bucket"}},
    {kBucketFile, "keys.clear();", "if (!WRONG) @", kLeastSizes, {"a key is stored twice"}},
    {kIndexFile,
     "next++;",
     "if (WRONG) cout << \"split \\x1b\"; @",
     kLeastSizes,
     {"  ! split \\x1b (no line end)\n", "stray printing"}},
    {kIndexFile, "  level = 0;", "if (!WRONG) @", kLeastSizes, {"used before it has a value"}},
    {kIndexFile,
     "next++;",
     "if (WRONG) directory.at(99); @",
     kLeastSizes,
     {"- insert() stopped with an error: vector", ":\n    100 4\n"}},
    {kIndexFile,
     "next++;",
     "if (WRONG) directory[next] = nullptr; @",
     kLeastSizes,
     {"- insert() crashed (SIGSEGV)", "a bucket that is not there"}},
    {kIndexFile,
     "next++;",
     "while (WRONG) cout << string(1 << 20, '.'); @",
     kLeastSizes,
     {"- insert() hangs", ":\n    100 4\n"}},
    {kIndexFile,
     "next++;",
     "if (WRONG) keys.resize(next - 1); @",
     kLeastSizes,
     {"- insert() ran out of memory"}},
    {kIndexFile,
     "delete bucket;",
     "if (WRONG) exit(3); else @",
     kLeastSizes,
     {"- the destructor ended the program, with exit status 3"}},
    {kIndexFile,
     "directory.size() < roundSize()",
     "@ + WRONG",
     {"empty_index"},
     {"  ! (an empty line)\n", "Likely mistake: the number of buckets is wrong"}},
    {kIndexFile,
     "next++;",
     "if (WRONG) directory.push_back(new Bucket()); @",
     {"first_overflow", "negative_keys"},
     {"Likely mistake: the number of buckets is wrong"}},
    {kIndexFile, "    level++;", "if (!WRONG) @", {"next_level"}, {"`next` or `level` is wrong"}},
    {kIndexFile, "    next = 0;", "if (!WRONG) @", {"next_level"}, {"`next` or `level` is wrong"}},
    {kIndexFile,
     "bucket < next",
     "@ + WRONG",
     {"one_key_in_each_bucket"},
     {"only a hash below `next`"}},
    {kIndexFile,
     "::insert(const string& key) {",
     "@ if (WRONG && contains(key)) split();",
     kDuplicates,
     {"a duplicate is mishandled"}},
    {kIndexFile,
     "bool overflowed =",
     "if (WRONG) directory.at(stoi(key) % int(roundSize())); @",
     {"negative_keys"},
     {"Your output is right.", "a negative key goes astray"}},
    {kBucketFile,
     "overflowBucket->insert(key);\n",
     "if (WRONG) { overflowBucket = new Bucket(); } @",
     {"long_chain"},
     {"a key is lost"}},
};

TEST(CheckLinhash, PassesARightFolderHoweverUntidyAndNamesEachMistake) {
  const Student student({"LinHashIdx.hpp", kIndexFile, "Bucket.hpp", kBucketFile, "Join.cpp"});
  student.write("main.cpp", "#error the student's main was used\n");
  student.write("constants.hpp", "#error the student's constants were used\n");
  student.replace("Bucket.hpp", "private:", "");
  student.replace("Bucket.hpp", "\n", "\r\n");
  student.write("my util/sizes.h", "\xEF\xBB\xBF#include \"../constants.hpp\"\r\n");
  student.replace(kBucketFile, "\"constants.hpp\"", "\"my util/sizes.h\"");
  student.replace(kBucketFile, "keys.push_back(key);", "keys.push_back(key); cerr << key;");
  student.replace(kIndexFile, "next = 0;\n  level", "int zero();\nnext = zero();\n  level");
  student.write("helper.cpp", "int zero() { return 0; }\n");
  student.write("my_test.cpp", "int main() {}\n");
  student.write("unfinished.cpp", "?\n");
  student.replace("LinHashIdx.hpp", "void split();", "void split(); size_t full;");
  student.replace(kIndexFile, "bool overflowed", "full = bucketOf(key); bool overflowed");
  student.replace(kIndexFile, "% modulus]", "% modulus % directory.size()]");
  student.expect_caught(kHashingSpoilers);
}

TEST(CheckLinhash, SaysWhyItCannotCheck) {
  const std::string program = build_path("tests/checker/check_linhash");
  const Student student({"Bucket.hpp"});
  EXPECT_TRUE(fails(run({program, ""}), 2, "make check-linhash DIR="));
  EXPECT_TRUE(fails(run({program, student.path("no")}), 2, "is not a file or folder"));
  EXPECT_TRUE(fails(run({program, student.path()}), 2, "has no LinHashIdx.hpp"));

  student.write("LinHashIdx.h", "#include \"constants.h\"\n");
  student.write("constants.h", "const int MINE = 1;\n");
  student.write(kIndexFile, "#include \"LinHashIdx.h\"\nint mine = MINE;\n");
  const Outcome outcome = run({program, student.path()});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(says(outcome.out, {"LinHashIdx.cpp:2:", "only in your own constants.h,"}));
}

}  // namespace
}  // namespace test
