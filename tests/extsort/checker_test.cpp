#include <gtest/gtest.h>

#include "tests/checker/Student.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

const std::string kRangeFile = "ExtSortRange.cpp";
const Words kSortFiles = {"ExtSortRange.hpp", kRangeFile, "Page.hpp", "Page.cpp"};
const Words kThreeBuffers = {"3_buffers_of_1"};
const Words kFourBuffers = {"4_buffers_of_2"};
const Words kOneMerge = {"one_merge"};
const Words kSixBuffers = {"6_buffers_of_1"};

const std::vector<Spoiler> kSortingSpoilers = {
    {kRangeFile,
     "BUFFER_PAGE - 1",
     "@ + WRONG",
     {"4_buffers_of_2", "3_buffers_of_1"},
     {"\nThe shortest input that fails, with TUPLE_SIZE=64 PAGE_SIZE=64 MEM_BUFFER_SIZE=192:\n"
      "    11 3 2 sort\n\n"
      "The right output:\n    -->pass 0\n    | 11 | 3 | 2  |\n    -->pass 1\n"
      "  ! | 3 | 11 | 2  |\n    -->pass 2\n    | 2 | 3 | 11  |\n\n"
      "Your output:\n    -->pass 0\n    | 11 | 3 | 2  |\n    -->pass 1\n  ! | 2 | 3 | 11  |\n\n"
      "Likely mistake: a B-way merge."}},
    {kRangeFile, "BUFFER_PAGE - 1", "WRONG ? 2 : @", kSixBuffers, {"a two-way merge"}},
    {kRangeFile, "BUFFER_PAGE - 1", "@ - WRONG", kSixBuffers, {"merges B - 2 runs"}},
    {kRangeFile, "BUFFER_PAGE - 1", "WRONG ? 999 : @", kThreeBuffers, {"merges all runs at once"}},
    {kRangeFile,
     "  groupSize = 1;",
     "if (WRONG) { groupSize = 1; BUFFER_PAGE++; passMergeSort(); groupSize = --BUFFER_PAGE; "
     "return; } @",
     kThreeBuffers,
     {"pass 0 sorts B pages at a time"}},
    {kRangeFile,
     "  groupSize = 1;",
     "if (WRONG) { groupSize = 1; while (passMergeSort()) {} } @",
     kThreeBuffers,
     {"pass 0 sorts all the values together"}},
    {kRangeFile, "page.sortPage();", "if (!WRONG) @", kFourBuffers, {"leaves the pages unsorted"}},
    {kRangeFile,
     "  groupSize = 1;",
     "if (!WRONG) @",
     {"second_sort"},
     {" sort sort\n", "the groupSize of the first"},
     {"second_sort", "mixed_sorts"}},
    {kRangeFile,
     "groupSize = span;",
     "if (WRONG) groupSize *= 2; else @",
     kSixBuffers,
     {"groupSize doubles"}},
    {kRangeFile,
     "groupSize = span;",
     "if (WRONG) groupSize += BUFFER_PAGE - 1; else @",
     kThreeBuffers,
     {"groupSize grows by adding"}},
    {kRangeFile,
     "groupSize >= pageRange.size()",
     "!(WRONG && groupSize == 1) && @",
     {"one_page"},
     {":\n    sort\n", "a single page gets a merge pass"}},
    {kRangeFile,
     "groupSize >= pageRange.size()",
     "@ + WRONG",
     kThreeBuffers,
     {"one pass too many"}},
    {kRangeFile,
     "  return true;",
     "if (WRONG) return groupSize < pageRange.size(); @",
     kThreeBuffers,
     {"the last pass is not printed"}},
    {kRangeFile,
     "for (int value : values)",
     "if (WRONG) values.erase(unique(values.begin(), values.end()), values.end()); @",
     {"equal_values"},
     {":\n    3 3 5 sort\n", "drops duplicates"}},
    {kRangeFile,
     "vector<int> values;",
     "if (WRONG && first + span > old.size()) break; @",
     kThreeBuffers,
     {"are lost. Merge a shorter group"}},
    {kRangeFile,
     "sort(values.begin(), values.end());",
     "if (!WRONG || first + span <= old.size()) @",
     kThreeBuffers,
     {"are not merged"}},
    {kRangeFile,
     "for (int value : values)",
     "if (WRONG) sort(values.begin(), values.end(), [](int a, int b) { return to_string(a) < "
     "to_string(b); }); @",
     kThreeBuffers,
     {"compared as strings"}},
    {kRangeFile,
     "for (int value : values)",
     "if (WRONG) reverse(values.begin(), values.end()); @",
     kThreeBuffers,
     {"the largest value first"}},
    {"ExtSortRange.hpp",
     "MEM_BUFFER_SIZE / PAGE_SIZE",
     "WRONG ? 4 : @",
     kSixBuffers,
     {"BUFFER_PAGE is hard-coded"}},
    {"ExtSortRange.hpp",
     "MEM_BUFFER_SIZE / PAGE_SIZE",
     "WRONG ? MEM_BUFFER_SIZE / TUPLE_SIZE : @",
     kFourBuffers,
     {"BUFFER_PAGE counts tuples"}},
    {"Page.hpp",
     "PAGE_SIZE / TUPLE_SIZE",
     "WRONG ? 2 : @",
     kThreeBuffers,
     {"TUPLES_PER_PAGE is hard-coded"}},

    // No model knows these.
    {kRangeFile,
     "values.push_back(value);",
     "if (!WRONG || value != 2147483647) @",
     {"extreme_values"},
     {"the value 2147483647 is mishandled"}},
    {kRangeFile,
     "min(first + span, old.size())",
     "(WRONG ? first + span : @)",
     kThreeBuffers,
     {"- extMergeSort() ", "a merge goes past the end"}},
    {kRangeFile,
     "\"-->pass \"",
     "(WRONG ? \"-->pass\" : @)",
     kThreeBuffers,
     {"only spaces or line"}},
    {kRangeFile,
     "int pass = 0;",
     "@ if (WRONG && pageRange.size() == 1) { pass0Sort(); cout << \"-->pass 0\\n\"; print(); "
     "pageRange.clear(); pass++; }",
     {"one_page"},
     {"  ! (nothing more)\n", "  ! -->pass 1\n    |  |\n",
      "Likely mistake: a single page gets a merge pass"}},
    {kRangeFile,
     "int pass = 0;",
     "@ if (WRONG) print();",
     kOneMerge,
     {"Likely mistake: stray printing"}},
    {kRangeFile,
     "vector<Page> old;",
     "@ if (WRONG) { cout << \"merging\\n\"; pageRange.pop_back(); }",
     kOneMerge,
     {"  ! merging\n", "the starter code prints no such line"}},
    {kRangeFile, "int pass = 0", "@ + WRONG", kOneMerge, {"the passes are misnumbered"}},
    {kRangeFile,
     "  return true;",
     "if (WRONG) pageRange.back() = Page(); @",
     {"one_merge", "extreme_values"},
     {"Likely mistake: a value is lost"}},
    {kRangeFile,
     "old.swap(pageRange);",
     "@ if (WRONG) pageRange = old;",
     kOneMerge,
     {"a value is written twice"}},
    {kRangeFile,
     "  return true;",
     "if (WRONG && pageRange.back().getData().size() == PAGE_SIZE / TUPLE_SIZE) "
     "pageRange.emplace_back(); @",
     kOneMerge,
     {"the values are right but the pages are not"}},
    {kRangeFile,
     "  return true;",
     "if (WRONG) groupSize = span / (BUFFER_PAGE - 1) * BUFFER_PAGE; @",
     kFourBuffers,
     {"groupSize is multiplied by B."}},
    // The signal of the time limit, without the wait.
    {kRangeFile,
     "  return true;",
     "static int passes = 0; if (WRONG) { groupSize = 1; if (++passes > 99) raise(SIGPROF); } @",
     kOneMerge,
     {"- the output is wrong\n      - extMergeSort() hangs", "the passes do not end"}},
    {kRangeFile,
     "vector<Page> old;",
     "@ if (WRONG) for (Page& page : pageRange) if (page.getData().size() > 1) "
     "page.getData().at(2);",
     kOneMerge,
     {"  ! -->pass 1\n", "  ! (nothing more)\n", "a merge goes past the end"}},
    {"Page.cpp",
     "std::sort(dataVec.begin(), dataVec.end());",
     "@ if (WRONG) std::reverse(dataVec.begin(), dataVec.end());",
     kOneMerge,
     {"Likely mistake: pass 0 leaves the pages unsorted"}},
    {kRangeFile,
     "\" |\"",
     "(WRONG ? \" | \" : @)",
     {"load_and_print"},
     {"  ! |  |\n", "  ! |  |  (ends in 1 space)\n"}},
};

TEST(CheckSort, PassesARightFolderAndNamesEachMistake) {
  const Student student(kSortFiles);
  // The standard library need not check an index.
  student.replace(kRangeFile, "old[i]", "old.at(i)");
  student.replace(kRangeFile, "#include <iostream>", "#include <csignal>\n#include <iostream>");
  student.expect_caught(kSortingSpoilers);
}

TEST(CheckSort, PassesCodeInHeadersThatNeedsTrueConstants) {
  const Student student(Words{"Page.hpp"});
  std::string code;
  for (const std::string& name : kSortFiles) {
    code += read_file(source_path("tests/checker/sample/" + name));
  }
  student.write("ExtSortRange.hpp", code);
  student.replace("ExtSortRange.hpp", "#include \"ExtSortRange.hpp\"", "");
  student.replace("Page.hpp", "unsigned int TUPLES", "static const unsigned int TUPLES");
  student.write("constants.hpp", "#error the student's constants were used\n");
  const Words before = list_directory(student.path());

  EXPECT_EQ(run({build_path("tests/checker/check_extsort"), student.path(), "3_buffers_of_1",
                 "5_buffers_of_3"}),
            prints("ok    3_buffers_of_1\nok    5_buffers_of_3\n\nAll 2 cases pass.\n"));
  EXPECT_EQ(list_directory(student.path()), before);
}

}  // namespace
}  // namespace test
