// An outside program's use of release 0.1.0. It must compile and pass, unchanged, in every later
// one.

#include <gtest/gtest.h>

#include <sstream>

#include "extsort/ExtSortRange.hpp"

namespace {

using namespace extsort;

struct Listener {
  void on(const SortBegun& e) { seen << e.pages.size() << " pages"; }
  void on(const PassBegun& e) { seen << " pass" << e.run_pages; }
  void on(const RunBegun& e) { seen << " run" << e.begin << e.end; }
  void on(const PageRead& e) { seen << " r" << e.disk_page << e.buffer_page << e.page.full(); }
  void on(const BufferSorted& e) { seen << " sorted" << e.values.getData().size(); }
  void on(const ValueMerged& e) { seen << " m" << e.value << e.buffer_page; }
  void on(const PageWritten& e) { seen << " w" << e.buffer_page << e.disk_page << e.page.full(); }
  void on(const SortEnded& /*event*/) { seen << " end"; }
  std::ostringstream seen;
};

TEST(ExtSortRange, ReportsAndCounts) {
  Listener listener;
  const Config config{TUPLE_SIZE, PAGE_SIZE, MEM_BUFFER_SIZE, Format::kHandout, Pass0::kPages};
  ExtSortRange range(config, Observer(&listener));
  for (const int value : {3, 2, 1}) range.load(value);
  std::ostringstream out;
  range.extMergeSort(out);
  EXPECT_EQ(listener.seen.str(),
            "2 pages pass1 run01 r001 sorted2 w001 run12 r100 sorted1 w010 pass3 run02 r001 r110 "
            "m11 m20 w301 m30 w310 end");
  EXPECT_TRUE(out.str().ends_with("-->pass1\n| 1 2 | 3 |\n")) << out.str();
  EXPECT_EQ(range.pageReads() + range.pageWrites(), 8U);
  EXPECT_EQ(config.tuples_per_page() * config.buffer_pages(), 8U);
}

TEST(ExtSortRange, GoesPassByPass) {
  ExtSortRange range({.format = Format::kStarter, .pass0 = Pass0::kRuns});
  for (int value = 20; value > 0; --value) range.load(value);
  range.load(0);
  range.pass0Sort();
  range.passMergeSort();
  const Pages& pages = range.pages();
  EXPECT_EQ(pages.front()->getData(), (std::vector{0, 1}));
}

TEST(Page, Sorts) {
  Page page(2);
  EXPECT_TRUE(page.load(2) && page.load(1) && !page.load(3));
  page.sort();
  EXPECT_EQ(page.getData(), (std::vector{1, 2}));
  page.clear();
  EXPECT_FALSE(page.full());
}

}  // namespace
