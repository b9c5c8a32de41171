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
/// The pages are divided into runs, and each pass replaces them with fewer and longer runs, until
/// one is left. Every page but the last of a run is full.
class ExtSortRange {
 public:
  /// Throws common::UsageError unless a page holds a tuple and the buffer suits the merge.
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

  /// Merges every FAN_IN neighbouring runs into one. Returns true if more than one run is left.
  bool passMergeSort();

  const Pages& pages() const { return pageRange; }
  /// The pages that all sorts so far have moved between the disk and the buffer.
  std::size_t pageReads() const { return reads; }
  std::size_t pageWrites() const { return writes; }

 private:
  /// One input page of the buffer, and the run that it is reading.
  struct InputBuffer {
    std::size_t buffer_page;
    std::size_t next_page;  ///< The run's unread pages are [next_page, end_page).
    std::size_t end_page;
    Page page{0};
    std::size_t position = 0;  ///< Of the next value in `page`.
  };
  /// The `pageRange` and `runEnds` that a pass is writing.
  struct PassOutput {
    Pages pages;
    std::vector<std::size_t> run_ends;
  };

  /// Makes one run of the pages [begin, end), which fit in the buffer.
  void sortPages(std::size_t begin, std::size_t end, PassOutput& written);
  /// Makes runs of all the pages, by replacement selection.
  void selectRuns(PassOutput& written);
  /// Makes one run of the runs [first_run, end_run), which are at most FAN_IN.
  void mergeRuns(std::size_t first_run, std::size_t end_run, PassOutput& written);
  void endPass(PassOutput written);

  /// Takes a value from `input`, which is refilled from the disk when it is used up.
  std::optional<int> nextValue(InputBuffer& input);
  const Page& readPage(std::size_t disk_page, std::size_t buffer_page);
  /// Appends a copy of `page` to `written`, and empties it.
  void writePage(Page& page, std::size_t buffer_page, bool ends_run, PassOutput& written);

  std::size_t runBegin(std::size_t run) const { return run == 0 ? 0 : runEnds[run - 1]; }
  void printPass(int pass, std::ostream& out) const;

  Format format;
  Pass0 pass0;
  Observer observer;
  std::size_t TUPLES_PER_PAGE;
  std::size_t BUFFER_PAGE;  ///< B
  std::size_t FAN_IN;       ///< B - 1, unless the Config gives another.
  std::size_t OUTPUT_PAGE;
  Pages pageRange;
  /// Run i is the pages [runBegin(i), runEnds[i]). Before pass 0, each page counts as a run.
  std::vector<std::size_t> runEnds;
  bool runsVary = false;  ///< In length, as they do once replacement selection has made them.
  std::size_t reads = 0;
  std::size_t writes = 0;
};

}  // namespace extsort
