#include "extsort/ExtSortRange.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <string>
#include <utility>

#include "common/Error.hpp"

namespace extsort {
namespace {

/// One input page of the buffer, and the run that it is reading.
struct Input {
  Page page;
  std::size_t position = 0;  ///< Of the next value in `page`.
  std::size_t next_page;     ///< The run's unread pages are [next_page, end_page).
  std::size_t end_page;
};

std::size_t quotient(std::size_t whole, std::size_t part) { return part == 0 ? 0 : whole / part; }

}  // namespace

ExtSortRange::ExtSortRange(const Config& constants)
    : format(constants.format),
      TUPLES_PER_PAGE(quotient(constants.page_size, constants.tuple_size)),
      BUFFER_PAGE(quotient(constants.mem_buffer_size, constants.page_size)) {
  if (TUPLES_PER_PAGE < 1) {
    throw common::UsageError("a page of " + std::to_string(constants.page_size) +
                             " bytes (--page-size) holds no tuple of " +
                             std::to_string(constants.tuple_size) + " bytes (--tuple-size)");
  }
  if (BUFFER_PAGE < 3) {
    throw common::UsageError(
        "a merge needs 3 buffer pages, two for input and one for output, but memory holds " +
        std::to_string(BUFFER_PAGE) + "; raise --mem-size to " +
        std::to_string(3 * constants.page_size));
  }
}

void ExtSortRange::load(int value) {
  if (pageRange.empty() || pageRange.back()->full()) {
    pageRange.push_back(std::make_unique<Page>(TUPLES_PER_PAGE));
  }
  pageRange.back()->load(value);
}

void ExtSortRange::extMergeSort(std::ostream& out) {
  pass0Sort();
  printPass(0, out);
  for (int pass = 1; !isOneRun(); ++pass) {
    passMergeSort();
    printPass(pass, out);
  }
}

void ExtSortRange::pass0Sort() {
  for (const auto& page : pageRange) page->sort();
  groupSize = 1;
}

bool ExtSortRange::passMergeSort() {
  if (isOneRun()) return false;
  const std::size_t merged_group_size = groupSize * (BUFFER_PAGE - 1);
  Pages merged;
  for (std::size_t begin = 0; begin < pageRange.size(); begin += merged_group_size) {
    mergeRuns(begin, std::min(begin + merged_group_size, pageRange.size()), merged);
  }
  pageRange = std::move(merged);
  groupSize = merged_group_size;
  return !isOneRun();
}

void ExtSortRange::mergeRuns(std::size_t begin, std::size_t end, Pages& merged) const {
  // The buffer: an input page for each run, at most B - 1 of them, and one output page.
  std::vector<Input> inputs;
  for (std::size_t run = begin; run < end; run += groupSize) {
    inputs.push_back({.page = Page(TUPLES_PER_PAGE),
                      .next_page = run,
                      .end_page = std::min(run + groupSize, end)});
  }
  Page output(TUPLES_PER_PAGE);

  // The smallest unmerged value of each run, with the number of its input; least on top.
  using Head = std::pair<int, std::size_t>;
  std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
  const auto offer_next_value = [&](std::size_t number) {
    Input& input = inputs[number];
    if (input.position == input.page.getData().size()) {
      if (input.next_page == input.end_page) return;
      input.page = *pageRange[input.next_page++];  // Read a page.
      input.position = 0;
    }
    heads.emplace(input.page.getData()[input.position++], number);
  };

  for (std::size_t number = 0; number < inputs.size(); ++number) offer_next_value(number);
  while (!heads.empty()) {
    const auto [value, number] = heads.top();
    heads.pop();
    output.load(value);
    offer_next_value(number);
    if (output.full() || heads.empty()) {
      merged.push_back(std::make_unique<Page>(output));  // Write a page.
      output.clear();
    }
  }
}

void ExtSortRange::print(std::ostream& out) const {
  if (pageRange.empty()) out << "| ";
  for (const auto& page : pageRange) {
    out << "| ";
    page->print(out);
  }
  out << (format == Format::kStarter ? " |\n" : "|\n");
}

void ExtSortRange::printPass(int pass, std::ostream& out) const {
  out << (format == Format::kStarter ? "-->pass " : "-->pass") << pass << '\n';
  print(out);
}

}  // namespace extsort
