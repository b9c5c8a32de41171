#pragma once

#include <iostream>
#include <optional>
#include <string>
#include <vector>

#include "extsort/Events.hpp"
#include "extsort/Page.hpp"
#include "extsort/constants.hpp"

namespace extsort {

/// A range of pages on an emulated disk, and the external merge sort of them with B buffer pages
/// (Ramakrishnan and Gehrke, chapter 13).
///
/// Every page but the last is full. After a pass, each `groupSize` pages from the left form a
/// sorted run. Replacement selection differs: its runs vary in length, and each starts a page.
class ExtSortRange {
 public:
  /// Throws common::UsageError unless a page holds a tuple and the buffer holds three pages.
  explicit ExtSortRange(const Config& constants = {}, Observer listener = {});

  /// Appends `value` to the last page, or to a new one if that is full.
  void load(int value);
  /// Appends the integers in `input`, which white space separates. Throws common::InputError, and
  /// appends none, if it holds anything else.
  void load(const std::string& input);

  /// Prints the pages, as in `| 7 6 | 5 4 | 3 |`. Between runs of varying length stands `||`.
  void print(std::ostream& out = std::cout) const;

  /// Sorts from pass 0, and prints the pages after each pass.
  void extMergeSort(std::ostream& out = std::cout);

  /// Makes the first runs, in the way that Pass0 names.
  void pass0Sort();

  /// Merges every B - 1 neighbouring runs into one. Returns true if more than one run is left.
  bool passMergeSort();

  const Pages& pages() const { return pageRange; }
  /// The pages that all sorts so far have moved between the disk and the buffer.
  std::size_t pageReads() const { return reads; }
  std::size_t pageWrites() const { return writes; }

 private:
  /// One input page of the buffer, and the run that it is reading.
  struct Input {
    std::size_t buffer_page;
    std::size_t next_page;  ///< The run's unread pages are [next_page, end_page).
    std::size_t end_page;
    Page page{0};
    std::size_t position = 0;  ///< Of the next value in `page`.
  };
  /// What a pass has written so far.
  struct Output {
    Pages pages;
    std::vector<std::size_t> run_starts{0};
  };
  /// The `groupSize` of runs that vary in length.
  static constexpr std::size_t kUneven = 0;

  /// Makes one run of the pages [begin, end), which fit in the buffer.
  void sortPages(std::size_t begin, std::size_t end, Output& written);
  /// Makes runs of all the pages, by replacement selection.
  void selectRuns(Output& written);
  /// Makes one run of up to B - 1, from page `begin` on. Returns the first page that it left.
  std::size_t mergeRuns(std::size_t begin, Output& written);
  /// Replaces the pages with those of the pass, whose runs have `run_pages` each.
  void endPass(Output written, std::size_t run_pages);

  /// Takes a value from `input`, which is refilled from the disk when it is used up.
  std::optional<int> nextValue(Input& input);
  const Page& readPage(std::size_t disk_page, std::size_t buffer_page);
  /// Appends a copy of `page` to `written`, and empties it.
  void writePage(Page& page, std::size_t buffer_page, bool ends_run, Output& written);

  /// The page after the run that starts at page `begin`.
  std::size_t endOfRun(std::size_t begin) const;
  bool isOneRun() const { return endOfRun(0) == pageRange.size(); }
  void printPass(int pass, std::ostream& out) const;

  Format format;
  Pass0 pass0;
  Observer observer;
  std::size_t TUPLES_PER_PAGE;
  std::size_t BUFFER_PAGE;  ///< B
  Pages pageRange;
  std::size_t groupSize = 1;           ///< Pages in a run.
  std::vector<std::size_t> runStarts;  ///< The first page of each run of the last pass.
  std::size_t reads = 0;
  std::size_t writes = 0;
};

}  // namespace extsort
