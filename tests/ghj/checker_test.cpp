#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"
#include "tests/support/Golden.hpp"

namespace test {
namespace {

/// Checks copies of the right sample, each with some text replaced.
class Checker : public testing::Test {
 protected:
  void replace(const std::string& text, const std::string& replacement) {
    const std::size_t position = source_.find(text);
    ASSERT_NE(position, std::string::npos) << text;
    source_.replace(position, text.size(), replacement);
  }

  Outcome check(const Words& cases) const {
    return run(script_ + Words{dir_.write("my Join.cpp", source_)} + cases);
  }

  /// The check fails, and lists exactly these faults, each given by its start.
  void expect_faults(const Words& faults) const {
    const Outcome outcome = check({"left_smaller_random"});
    EXPECT_EQ(outcome.status, 1);
    Words listed;
    for (const std::string& line : split(outcome.out)) {
      if (line.starts_with("      - ")) listed.push_back(line.substr(8));
    }
    ASSERT_EQ(listed.size(), faults.size()) << outcome;
    for (std::size_t i = 0; i < faults.size(); ++i) {
      EXPECT_EQ(listed[i].substr(0, faults[i].size()), faults[i]) << outcome;
    }
  }

  const Words script_{source_path("tests/checker/check-join.sh"), build_path("")};
  std::string source_ = read_file(source_path("tests/checker/sample/Join.cpp"));
  TempDir dir_;
};

TEST_F(Checker, PassesARightFileInTheStyleOf2019BesideTheCoursesHeaders) {
  dir_.write("Join.hpp", "#error the course's own header was used\n");
  replace("using namespace std;", "#include \"Page.hpp\"\n#include \"Record.hpp\"");
  replace("  return result;",
          "cout << string();\n"
          "Page own; Record r(\"k\", \"d\");\n"
          "while (!own.full()) own.loadRecord(r);\n"
          "if (own.size() != RECORDS_PER_PAGE || DISK_SIZE_IN_PAGE != 999) abort();\n"
          "return result;");
  std::string expected;
  for (const GoldenCase& golden : golden_cases("ghj")) expected += "ok    " + golden.name + '\n';
  expected += "\nAll " + std::to_string(golden_cases("ghj").size()) + " cases pass.\n";
  EXPECT_EQ(check({}), prints(expected));
}

TEST_F(Checker, FindsMissingPairs) {
  replace("uint j = 0", "uint j = 1");
  expect_faults({"30 pairs missing from the result, for example: ("});
}

TEST_F(Checker, FindsExtraPairs) {
  replace("if (!(record == candidates->get_record(j))) continue;", "");
  expect_faults({"68 extra pairs in the result, for example: ("});
}

TEST_F(Checker, FindsRecordsInTheWrongPartition) {
  replace("record.partition_hash() % BUCKETS", "(record.partition_hash() + 1) % BUCKETS");
  expect_faults({"25 left records in the wrong partition, for example: (",
                 "70 right records in the wrong partition, for example: ("});
}

TEST_F(Checker, FindsResultPagesThatAreNotFull) {
  replace("if (output->full())", "if (!output->empty())");
  expect_faults({"45 result pages not full, for example: page 0 holds 2 of 6 records",
                 "probe() wrote 46 pages, above the reference's 16"});
}

TEST_F(Checker, FindsTooMuchIo) {
  replace("Page* input =", "mem->loadFromDisk(disk, id, BUCKETS); Page* input =");
  expect_faults({"partition() read 34 pages, above the reference's 17"});
}

TEST_F(Checker, FindsTooLittleIo) {
  replace("mem->loadFromDisk(disk, id, BUCKETS)",
          "mem->mem_page(BUCKETS)->loadPage(disk->diskRead(id))");
  expect_faults({"partition() read 0 pages, below the reference's 17"});
}

TEST_F(Checker, FindsStrayPrinting) {
  replace("return result;", "printf(\"got here\"); return result;");
  expect_faults({"stray printing, which the course forbids: got here"});
}

TEST_F(Checker, FindsACrash) {
  replace("return result;", "mem = nullptr; mem->reset(); return result;");
  if (SANITIZED) return expect_faults({"probe() ended the program", "it printed: "});
  expect_faults({"probe() crashed (SIGSEGV)"});
}

TEST_F(Checker, FindsAHang) {
  replace("return buckets;", "while (!buckets.empty()) mem->reset(); return buckets;");
  expect_faults({"partition() hangs"});
}

TEST_F(Checker, ReportsMisuseOfTheClasses) {
  replace("if (output->full())", "if (false)");
  expect_faults({"probe() stopped with an error: a pair was loaded into a full page"});
}

TEST_F(Checker, SaysWhyItCannotRunAFile) {
  EXPECT_TRUE(fails(run(script_ + Words{""}), 2, "make check-join JOIN="));
  EXPECT_TRUE(fails(run(script_ + Words{dir_.path()}), 2, "is not a file"));
  for (const auto& [source, verdict] :
       {std::pair{"?", "does not compile"}, {"", "does not link"}}) {
    source_ = source;
    const Outcome outcome = check({});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(contains(outcome.out, verdict)) << outcome;
  }
}

}  // namespace
}  // namespace test
