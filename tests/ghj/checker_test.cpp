#include <gtest/gtest.h>

#include "tests/checker/Student.hpp"
#include "tests/checker/engine/Listing.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

const std::string kJoinFile = "Join.cpp";
const Words kSmallJoin = {"handout_w25"};
const Words kRepeatedKeys = {"duplicate_keys"};
const Words kOneKey = {"partition_one_key"};
const Words kOnePair = {"pairs_of_one_key"};
const Words kTinyPages = {"minimum_sizes"};
const std::string kMatchFound = "get_record(j))) continue;";
const std::string kWrongSide = "which is the larger: build on the one with fewer records in all";
const std::string kBuildLoop = "for (uint id : build_left ? bucket.get_left_rel()";
const std::string kBuildStep =
    "mem->mem_page(record.probe_hash() % HASH_PAGES)->loadRecord(record);";
const std::string kProbeLoop = "for (uint j = 0; j < candidates->size(); j++) {";

const std::vector<Spoiler> kJoinSpoilers = {
    {kJoinFile,
     kBuildLoop,
     "if (WRONG) build_left = bucket.num_left_rel_record < bucket.num_right_rel_record; @",
     {"right_smaller_random"},
     {"FAIL  right_smaller_random, with left and right swapped (RECORDS_PER_PAGE=4 "
      "MEM_SIZE_IN_PAGE=8)\n      - probe() stopped with an error: a record was loaded into a full",
      kWrongSide}},
    {kJoinFile,
     kBuildLoop,
     "if (WRONG) build_left = bucket.num_left_rel_record <= bucket.num_right_rel_record; @",
     {"larger_but_not_in_each_bucket"},
     {kWrongSide}},
    {kJoinFile,
     "vector<uint> result;",
     "if (WRONG) { long more = 0; for (Bucket& b : partitions) more += b.get_left_rel().size() - "
     "b.get_right_rel().size(); build_left = more < 0; } @",
     {"larger_in_as_many_pages"},
     {"built on the left relation, " + kWrongSide}},
    // Every pair is found, since the student works from a copy of the page that is overwritten.
    {kJoinFile,
     kBuildStep,
     "if (WRONG) { table.push_back(record); if (i + 1 == input->size()) { input->reset(); "
     "input->loadRecord(record); } } else { @ }",
     kSmallJoin,
     {"- the hash table shares a page of Mem", "  ! the hash table shares a page of Mem\n",
      "Likely mistake: memory page 14 is the input page and also a bucket of the hash table"}},
    {kJoinFile,
     kBuildStep,
     "if (WRONG) table.push_back(record); else @",
     kSmallJoin,
     {"      - the hash table is outside the pages of Mem\n\n", "left_rel.txt, 1 record\n",
      "right_rel.txt, 1 record\n", "Likely mistake: the hash table is not in Mem"}},
    {kJoinFile,
     "if (!output->empty())",
     "if (WRONG && output->empty()) result.push_back(mem->flushToDisk(disk, HASH_PAGES + 1)); @",
     {"no_match"},
     {"      - 1 result page empty: page 0\n      - probe() wrote 1 page, above the reference's 0: "
      "an empty page is flushed",
      "Size of GHJ result: 0 pages", "Size of GHJ result: 1 pages",
      "Likely mistake: an empty page is flushed"}},
    {kJoinFile,
     "record.probe_hash() % HASH_PAGES",
     "@ + WRONG",
     {"minimum_sizes"},
     {"Likely mistake: memory page 1 is the input page and also a bucket of the hash table"}},
    // Here the input page is searched before any record is put into it.
    {kJoinFile,
     "Page own;",
     "if (WRONG) candidates = input; @",
     kOnePair,
     {"Likely mistake: memory page 14 is the input page and also a bucket of the hash table"}},
    {kJoinFile,
     "mem->loadFromDisk(disk, id, BUCKETS);\n      Page* input = mem->mem_page(BUCKETS",
     "if (WRONG) mem->loadFromDisk(disk, id, 0); else @ * !WRONG",
     {"minimum_sizes"},
     {"Likely mistake: memory page 0 is the input page and also a bucket: "}},
    {kJoinFile,
     "return buckets;",
     "if (WRONG) { mem->loadFromDisk(disk, 0, 0); mem->reset(); } @",
     {"minimum_sizes"},
     {"- partition() read 5 pages, above the reference's 4: load each page once"}},
    {kJoinFile,
     "mem->reset();",
     "if (!WRONG) @",
     {"minimum_sizes"},
     {"memory page 2 still holds records from partition()"}},
    {kJoinFile,
     "mem->mem_page(page)->reset();",
     "if (!WRONG) @",
     {"no_match"},
     {"Likely mistake: empty the hash table after each bucket"}},
    {kJoinFile,
     kProbeLoop,
     "@ if (WRONG && j == 1) continue;",
     kSmallJoin,
     {"- 2 pairs missing from the result, for example: (", "matches are lost"}},
    {kJoinFile,
     "if (!(record == candidates->get_record(j)))",
     "if (!WRONG) @",
     {"no_match"},
     {"extra pairs in the result, for example: (", "only if == holds"}},
    {kJoinFile,
     "uint bucket = record.partition_hash() % BUCKETS;",
     "@ if (WRONG) bucket = 0;",
     kSmallJoin,
     {"left records in the wrong partition, for example: (", "right records in the wrong partition",
      "a record's bucket is"}},
    {kJoinFile,
     "if (!mem->mem_page(bucket)->empty())",
     "if (!WRONG || left) @",
     kSmallJoin,
     {"- 4 records missing from the right side", "flush every bucket that holds any"}},
    {kJoinFile,
     "output->full()",
     "(WRONG ? !output->empty() : @)",
     kSmallJoin,
     {"- 6 result pages not full, for example: page 0 holds 2 of 32 records",
      "- probe() wrote 7 pages, above the reference's 1", "flushed while it has room"}},
    {kJoinFile,
     "output->full()",
     "(!WRONG && @)",
     kRepeatedKeys,
     {"a pair was loaded into a full page", "flush the output page when it is full"}},
    {kJoinFile,
     "mem->loadFromDisk(disk, id, HASH_PAGES);",
     "if (WRONG) input->loadPage(disk->diskRead(id)); else @",
     kSmallJoin,
     {"- probe() read 0 pages, below the reference's 4"}},
    {kJoinFile,
     "return result;",
     "if (WRONG) printf(\"got here\"); @",
     {"both_empty"},
     {"- stray printing, which the course forbids: got here"}},
    {kJoinFile,
     "return result;",
     "if (WRONG) { cerr << \"last words\"; mem = nullptr; mem->reset(); } @",
     {"both_empty"},
     {"- probe() crashed (SIGSEGV)", "- it printed: last words"}},
    {kJoinFile,
     "return buckets;",
     "while (WRONG) mem->flushToDisk(disk, 0); @",
     {"both_empty"},
     {"- partition() stopped with an error: can not write to the disk"}},
    {kJoinFile,
     "return buckets;",
     "while (WRONG) mem->mem_page(0); @",
     {"both_empty"},
     {"- partition() hangs"}},

    // The first fault is named, and not what follows from it.
    {kJoinFile,
     "id++) {",
     "@ if (WRONG) { (buckets[0].*(left ? &Bucket::add_left_rel_page : "
     "&Bucket::add_right_rel_page))(id); continue; }",
     {"both_empty", "partition_one_key"},
     {"- a bucket has disk page 0, which is of the input\nFAIL", "  ! a bucket has disk page 0",
      "Likely mistake: a bucket is given the id of an input page"}},
    {kJoinFile,
     "mem->mem_page(bucket)->loadRecord(record);",
     "if (WRONG) buckets[bucket].add_left_rel_page(mem->flushToDisk(disk, BUCKETS)); else @",
     kOneKey,
     {"Likely mistake: memory page 15 is the input page and also a bucket: ",
      "never flushed. Copy each record"}},
    {kJoinFile,
     "uint id = mem->flushToDisk(disk, bucket);",
     "@ if (WRONG) id = bucket;",
     kOneKey,
     {"Likely mistake: a bucket is given the id of an input page or a memory page"}},
    {kJoinFile, "id < pages.second", "@ + WRONG", kOneKey, {"a page beyond the input is read"}},
    {kJoinFile,
     "uint id = pages.first",
     "@ + WRONG",
     kOneKey,
     {"a page of the input is never read"}},
    {kJoinFile,
     "if (mem->mem_page(bucket)->full())",
     "if (WRONG && mem->mem_page(bucket)->full()) { flush_bucket(disk, mem, buckets, bucket, "
     "left); continue; } @",
     {"minimum_sizes"},
     {"  ! ", "Likely mistake: a record is read, but copied to no bucket's page"}},
    {kJoinFile,
     "uint id = mem->flushToDisk(disk, bucket);",
     "@ if (WRONG) return;",
     kOneKey,
     {"Likely mistake: a page is flushed, but no bucket gets its id"}},
    {kJoinFile,
     "if (!mem->mem_page(bucket)->empty())",
     "if (!WRONG || !left) @",
     kOneKey,
     {"Likely mistake: records of the left relation are on a bucket's right side"}},
    {kJoinFile, "  if (left)", "left |= WRONG; @", kOneKey, {"are on a bucket's left side"}},
    {kJoinFile,
     "uint bucket = record.partition_hash() % BUCKETS;",
     "@ if (WRONG) bucket = record.partition_hash() % (BUCKETS - 1);",
     kTinyPages,
     {"Likely mistake: a record's bucket is"}},
    {kJoinFile,
     "!mem->mem_page(bucket)->empty()",
     "(WRONG || @)",
     {"pairs_of_one_key", "both_empty"},
     {"ok    pairs_of_one_key", "partition() wrote 30 pages, above the reference's 0",
      "\n\nThe shortest",
      "Likely mistake: partition() wrote too many pages: an empty page is flushed"}},
    {kJoinFile,
     "for (uint page = 0;",
     "if (WRONG) mem->reset(); @",
     kOnePair,
     {"  ! (0 a1) with (0 b0)\n", "  ! probe() returns 0 pairs\n",
      "Likely mistake: pairs in the output page are never flushed"}},
    {kJoinFile,
     "if (!output->empty())",
     "if (!WRONG) @",
     kOnePair,
     {"pairs in the output page are never flushed"}},
    {kJoinFile,
     kMatchFound,
     "@ if (WRONG && output->full()) mem->flushToDisk(disk, HASH_PAGES + 1);",
     kTinyPages,
     {"Likely mistake: a page is flushed, but is not in the result"}},
    {kJoinFile,
     kMatchFound,
     "@ if (WRONG && output->full()) { result.push_back(mem->flushToDisk(disk, HASH_PAGES + 1)); "
     "continue; }",
     kTinyPages,
     {"Likely mistake: a match is found, but not written"}},
    {kJoinFile,
     kMatchFound,
     "@ if (WRONG) { candidates->loadRecord(record); break; }",
     kOnePair,
     {"Likely mistake: memory page 13 is the output page and also a bucket of the hash table"}},
    {kJoinFile,
     "output->loadPair(record, ",
     "@ WRONG ? record : ",
     kOnePair,
     {"Likely mistake: both records of a pair are from one relation"}},
    {kJoinFile,
     "Page* input = mem->mem_page(HASH_PAGES);",
     "if (WRONG) partitions.erase(partitions.begin(), partitions.begin() + 2); @",
     kOnePair,
     {"Likely mistake: a page of the partitions is never read"}},
    {kJoinFile, "vector<uint> result;", "build_left |= WRONG; @", kTinyPages, {kWrongSide}},
};

class CheckJoin : public testing::Test {
 protected:
  Outcome check(const Words& cases = {}) const {
    return run(script_ + Words{student_.path("my Join.cpp")} + cases);
  }

  void expect_no_program(const std::string& source, const Words& report) const {
    student_.write("my Join.cpp", source);
    const Outcome outcome = check();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(says(outcome.out, report));
  }

  const Words script_{source_path("tests/checker/check-join.sh"), build_path("")};
  const Student student_{Words{kJoinFile}};
};

TEST_F(CheckJoin, PassesARightFileBesideTheCoursesHeadersAndNamesEachMistake) {
  student_.write("Join.hpp", "#error the course's own header was used\n");
  student_.replace(kJoinFile, "using namespace std;",
                   "#include \"Page.hpp\"\n#include <Record.hpp>");
  // A table of the student's own, which stays empty until a mistake fills it.
  student_.replace(kJoinFile, kBuildLoop, "vector<Record> table;\n" + kBuildLoop);
  student_.replace(
      kJoinFile, kProbeLoop,
      "Page own;\n"
      "for (Record& r : table) if (r.probe_hash() == record.probe_hash()) own.loadRecord(r);\n"
      "if (!table.empty()) candidates = &own;\n" +
          kProbeLoop);
  student_.expect_caught(kJoinSpoilers);
}

TEST_F(CheckJoin, PassesAFileOf2018) {
  student_.replace(kJoinFile, "uint", "int");
  student_.replace(kJoinFile, "(BUCKETS, Bucket(disk))", "(BUCKETS)");
  student_.write("my Join.cpp", student_.read(kJoinFile));
  EXPECT_EQ(check({"must_build_on_left", "string_keys"}),
            prints("ok    must_build_on_left\nok    string_keys\n\nAll 2 cases pass.\n"));
}

TEST_F(CheckJoin, RefusesWhatTheCourseWouldNotCompile) {
  expect_no_program("#include \"Record.hpp\"\nstring f(Record r) { return r.key; }\n",
                    {"my Join.cpp:2:", "a member that the course keeps private"});
  // The first gets only a warning from today's compilers.
  expect_no_program("int a[2];\nvoid f() { auto [x, y] = a; }\n", {"does not compile as C++14"});
  expect_no_program("template <auto N> int f();\n", {"does not compile as C++14"});
  student_.write("my Join.cpp", "?");
  EXPECT_TRUE(check().out.ends_with(" does not compile. The compiler's messages are above.\n"));
  student_.write("another try.cpp", student_.read(kJoinFile));
  expect_no_program("", {"does not link", "must define partition() and probe()"});
}

TEST_F(CheckJoin, WritesResultsAlsoForCodeThatIsMissingOrDoesNotCompile) {
  const TempDir here;
  const auto mark = [&](const std::string& results) {
    return run(script_ + Words{"--results", results, student_.path("my Join.cpp"), "no_match"}, "",
               here.path());
  };
  const std::string failed =
      R"({"name": "no_match", "score": 0, "max_score": 1, "status": "failed", "output": ")";
  here.write("results.json", "an earlier student's");
  EXPECT_TRUE(fails(mark("results.json"), 2, "is not a file"));
  EXPECT_TRUE(says(here.read("results.json"), {"{\"tests\": [", failed, "is not a file"}));

  student_.write("my Join.cpp", "?");
  EXPECT_EQ(mark("results.json").status, 1);
  EXPECT_TRUE(says(here.read("results.json"), {failed, "my Join.cpp:1:", "does not compile"}));

  EXPECT_TRUE(fails(mark("no/results.json"), 2, "no/results.json"));
  EXPECT_TRUE(fails(mark(student_.path("my Join.cpp")), 2, "would overwrite"));
  EXPECT_EQ(student_.read("my Join.cpp"), "?");
}

TEST(CheckResults, FailEveryCaseUntilTheCheckEnds) {
  const TempDir dir;
  const checker::ResultsFile file(dir.write("results.json", "stale"), {{"first"}, {"second"}});
  EXPECT_TRUE(says(dir.read("results.json"), {"first", "failed", "second", "failed", "stopped"}));
}

TEST(CheckResults, AreValidAndBoundedWhateverTheAdvice) {
  EXPECT_EQ(checker::results_json(
                {{"a", true}, {"b", false, "\"\\\n\x01 \xC3\xA9 \xFF\xED\xA0\x80\xC3"}}),
            R"({"tests": [
  {"name": "a", "score": 1, "max_score": 1, "status": "passed", "output": ""},
  {"name": "b", "score": 0, "max_score": 1, "status": "failed", )"
            R"("output": "\"\\\n\\x01 é \\xff\\xed\\xa0\\x80\\xc3"}
]}
)");
  const std::string json =
      checker::results_json({{"a", false, "first" + std::string(1 << 20, '.') + "last"}});
  EXPECT_LT(json.size(), 9000U);
  EXPECT_TRUE(says(json, {"first", "last"}));
}

TEST(CheckListing, ShowsWhereALongLineDiffers) {
  const std::string same = std::string(60, '\n') + std::string(500, '-');
  EXPECT_TRUE(says(checker::listing_against(same + "a\n", same + "b\n"),
                   {"    ...\n", "  ! ...-", "-a\n"}));
}

TEST_F(CheckJoin, SaysWhyItCannotCheck) {
  EXPECT_TRUE(fails(run(script_ + Words{""}), 2, "make check-join JOIN="));
  EXPECT_TRUE(fails(check(), 2, "is not a file"));
  EXPECT_TRUE(fails(run(script_ + Words{TempDir().path()}), 2, "has no Join.cpp"));
  student_.write("my Join.cpp", "?");
  EXPECT_TRUE(fails(check({"nothing"}), 2, "there is no case 'nothing'"));
}

}  // namespace
}  // namespace test
