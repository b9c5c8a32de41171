#include <gtest/gtest.h>

#include "tests/checker/Student.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

const std::string kJoinFile = "Join.cpp";
const Words kSmallJoin = {"handout_w25"};
const Words kRepeatedKeys = {"duplicate_keys"};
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
    {kJoinFile,
     "mem->loadFromDisk(disk, id, BUCKETS);\n      Page* input = mem->mem_page(BUCKETS",
     "if (WRONG) mem->loadFromDisk(disk, id, 0); else @ * !WRONG",
     {"minimum_sizes"},
     {"Likely mistake: memory page 0 is the input page and also a bucket: "}},
    {kJoinFile,
     "return buckets;",
     "if (WRONG) mem->loadFromDisk(disk, 0, 0); @",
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

TEST_F(CheckJoin, SaysWhyItCannotCheck) {
  EXPECT_TRUE(fails(run(script_ + Words{""}), 2, "make check-join JOIN="));
  EXPECT_TRUE(fails(check(), 2, "is not a file"));
  EXPECT_TRUE(fails(run(script_ + Words{TempDir().path()}), 2, "has no Join.cpp"));
  student_.write("my Join.cpp", "?");
  EXPECT_TRUE(fails(check({"nothing"}), 2, "there is no case 'nothing'"));
}

}  // namespace
}  // namespace test
