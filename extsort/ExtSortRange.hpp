#pragma once

#include <iostream>
#include <string>

#include "extsort/Events.hpp"
#include "extsort/Page.hpp"
#include "extsort/constants.hpp"

namespace extsort {

/// A range of pages on an emulated disk, and the external merge sort of them with B buffer pages
/// (Ramakrishnan and Gehrke, chapter 13).
///
/// Every page but the last is full. After a pass, each `groupSize` pages from the left form a
/// sorted run.
class ExtSortRange {
 public:
  /// Throws common::UsageError unless a page holds a tuple and the buffer holds three pages.
  explicit ExtSortRange(const Config& constants = {}, Observer listener = {});

  /// Appends `value` to the last page, or to a new one if that is full.
  void load(int value);
  /// Appends the integers in `input`, which white space separates. Throws common::InputError, and
  /// appends none, if it holds anything else.
  void load(const std::string& input);

  /// Prints the pages, as in `| 7 6 | 5 4 | 3 |`.
  void print(std::ostream& out = std::cout) const;

  /// Sorts from pass 0, and prints the pages after each pass.
  void extMergeSort(std::ostream& out = std::cout);

  /// Sorts each page by itself or, with Pass0::kRuns, every B pages.
  void pass0Sort();

  /// Merges every B - 1 neighbouring runs into one. Returns true if more than one run is left.
  bool passMergeSort();

  const Pages& pages() const { return pageRange; }
  /// The pages that all sorts so far have moved between the disk and the buffer.
  std::size_t pageReads() const { return reads; }
  std::size_t pageWrites() const { return writes; }

 private:
  /// Makes one run of pages [begin, end), and appends it to `written`.
  using RunMaker = void (ExtSortRange::*)(std::size_t begin, std::size_t end, Pages& written);

  /// Replaces the pages with runs of `run_pages`.
  void runPass(std::size_t run_pages, RunMaker makeRun);
  void sortPages(std::size_t begin, std::size_t end, Pages& written);
  void mergeRuns(std::size_t begin, std::size_t end, Pages& written);

  const Page& readPage(std::size_t disk_page, std::size_t buffer_page);
  /// Appends a copy of `page` to `written`, and empties it.
  void writePage(Page& page, std::size_t buffer_page, Pages& written);

  bool isOneRun() const { return groupSize >= pageRange.size(); }
  void printPass(int pass, std::ostream& out) const;

  Format format;
  Pass0 pass0;
  Observer observer;
  std::size_t TUPLES_PER_PAGE;
  std::size_t BUFFER_PAGE;  ///< B
  Pages pageRange;
  std::size_t groupSize = 1;  ///< Pages in a run.
  std::size_t reads = 0;
  std::size_t writes = 0;
};

}  // namespace extsort
