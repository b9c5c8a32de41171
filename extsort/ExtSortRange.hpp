#pragma once

#include <iostream>
#include <memory>
#include <vector>

#include "extsort/Page.hpp"
#include "extsort/constants.hpp"

namespace extsort {

/// A range of pages on an emulated disk, and the external merge sort of them with B buffer pages
/// (Ramakrishnan and Gehrke, chapter 13).
///
/// Every page but the last is full. After a pass, each `groupSize` pages from the left form a
/// sorted run. As in the course, and unlike the textbook, pass 0 makes runs of one page.
class ExtSortRange {
 public:
  /// Throws common::UsageError unless a page holds a tuple and the buffer holds three pages.
  explicit ExtSortRange(const Config& constants = {});

  /// Appends `value` to the last page, or to a new one if that is full.
  void load(int value);

  /// Prints the pages, as in `| 7 6 | 5 4 | 3 |`.
  void print(std::ostream& out = std::cout) const;

  /// Sorts from pass 0, and prints the pages after each pass.
  void extMergeSort(std::ostream& out = std::cout);

  /// Sorts each page by itself.
  void pass0Sort();

  /// Merges every B - 1 neighbouring runs into one. Returns true if more than one run is left.
  bool passMergeSort();

 private:
  using Pages = std::vector<std::unique_ptr<Page>>;

  /// Merges the runs in pages [begin, end), and appends the result to `merged`.
  void mergeRuns(std::size_t begin, std::size_t end, Pages& merged) const;
  bool isOneRun() const { return groupSize >= pageRange.size(); }
  void printPass(int pass, std::ostream& out) const;

  Format format;
  std::size_t TUPLES_PER_PAGE;
  std::size_t BUFFER_PAGE;  ///< B
  Pages pageRange;
  std::size_t groupSize = 1;  ///< Pages in a run.
};

}  // namespace extsort
