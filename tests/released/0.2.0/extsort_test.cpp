// An outside program's use of what release 0.2.0 added. It must compile and pass, unchanged, in
// every later one.

#include <gtest/gtest.h>

#include <sstream>

#include "extsort/ExtSortRange.hpp"

namespace {

using namespace extsort;

struct Listener {
  void on(const PassBegun& e) { seen << " pass" << e.run_pages; }
  void on(const ValueAdmitted& e) { seen << " +" << e.value << (e.waits ? "w" : ""); }
  void on(const ValueSelected& e) { seen << " -" << e.value; }
  void on(const PageWritten& e) { seen << (e.ends_run ? " end" : ""); }
  std::ostringstream seen;
};

std::string printed(const ExtSortRange& range) {
  std::ostringstream out;
  range.print(out);
  return out.str();
}

TEST(ExtSortRange, MakesRunsByReplacementSelection) {
  Listener listener;
  const Config config{TUPLE_SIZE, PAGE_SIZE, MEM_BUFFER_SIZE, Format::kHandout, Pass0::kReplacement,
                      1,          3};
  ExtSortRange range(config, Observer(&listener));
  range.load("2 3 1");
  EXPECT_EQ(printed(range), "| 2 | 3 | 1 |\n");
  range.pass0Sort();
  range.load(4);
  EXPECT_EQ(printed(range), "| 2 | 3 || 1 | 4 |\n");
  EXPECT_FALSE(range.passMergeSort());
  EXPECT_EQ(printed(range), "| 1 | 2 | 3 | 4 |\n");
  EXPECT_EQ(listener.seen.str(), " pass0 +2 -2 +3 -3 +1w end -1 end pass0 end");
}

TEST(ExtSortRange, MergesLoadedPagesAndSaysWhetherRunsAreLeft) {
  Listener listener;
  ExtSortRange range({.given_tuples_per_page = 1, .given_buffer_pages = 3}, Observer(&listener));
  range.load(std::string("3 2 1"));
  EXPECT_TRUE(range.passMergeSort());
  EXPECT_FALSE(range.passMergeSort());
  EXPECT_FALSE(range.passMergeSort());
  EXPECT_EQ(printed(range), "| 1 | 2 | 3 |\n");
  EXPECT_EQ(listener.seen.str(), " pass2 end end pass4 end");
}

TEST(Page, SortsUnderTheStartersName) {
  Page page(2);
  EXPECT_TRUE(page.load(2) && page.load(1));
  page.sortPage();
  EXPECT_EQ(page.getData(), (std::vector{1, 2}));
}

}  // namespace
