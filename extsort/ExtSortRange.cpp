#include "extsort/ExtSortRange.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <sstream>
#include <string>
#include <utility>

#include "common/Error.hpp"
#include "common/text/IntegerToken.hpp"

namespace extsort {
namespace {

/// One input page of the buffer, and the run that it is reading.
struct Input {
  Page page;
  std::size_t position = 0;  ///< Of the next value in `page`.
  std::size_t next_page;     ///< The run's unread pages are [next_page, end_page).
  std::size_t end_page;
};

}  // namespace

ExtSortRange::ExtSortRange(const Config& constants, Observer listener)
    : format(constants.format),
      pass0(constants.pass0),
      observer(std::move(listener)),
      TUPLES_PER_PAGE(constants.tuples_per_page()),
      BUFFER_PAGE(constants.buffer_pages()) {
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

void ExtSortRange::load(const std::string& input) {
  std::istringstream tokens(input);
  std::vector<int> values;
  for (std::string token; tokens >> token;) {
    values.push_back(common::parse_integer_token(token, common::Spelling::kLenient));
  }
  for (const int value : values) load(value);
}

void ExtSortRange::extMergeSort(std::ostream& out) {
  observer.report(SortBegun{pageRange});
  pass0Sort();
  printPass(0, out);
  for (int pass = 1; !isOneRun(); ++pass) {
    passMergeSort();
    printPass(pass, out);
  }
  observer.report(SortEnded{});
}

void ExtSortRange::pass0Sort() {
  runPass(pass0 == Pass0::kRuns ? BUFFER_PAGE : 1, &ExtSortRange::sortPages);
}

bool ExtSortRange::passMergeSort() {
  if (!isOneRun()) runPass(groupSize * (BUFFER_PAGE - 1), &ExtSortRange::mergeRuns);
  return !isOneRun();
}

void ExtSortRange::runPass(std::size_t run_pages, RunMaker makeRun) {
  observer.report(PassBegun{run_pages});
  Pages written;
  for (std::size_t begin = 0; begin < pageRange.size(); begin += run_pages) {
    const std::size_t end = std::min(begin + run_pages, pageRange.size());
    observer.report(RunBegun{begin, end});
    (this->*makeRun)(begin, end, written);
  }
  pageRange = std::move(written);
  groupSize = run_pages;
}

void ExtSortRange::sortPages(std::size_t begin, std::size_t end, Pages& written) {
  // The buffer's pages lie side by side, so they can be sorted as one long page.
  Page buffer((end - begin) * TUPLES_PER_PAGE);
  for (std::size_t page = begin; page < end; ++page) {
    for (const int value : readPage(page, page - begin).getData()) buffer.load(value);
  }
  buffer.sort();
  observer.report(BufferSorted{buffer});

  Page page(TUPLES_PER_PAGE);
  for (std::size_t i = 0; i < buffer.getData().size(); ++i) {
    page.load(buffer.getData()[i]);
    const bool is_last = i + 1 == buffer.getData().size();
    if (page.full() || is_last) writePage(page, i / TUPLES_PER_PAGE, written);
  }
}

void ExtSortRange::mergeRuns(std::size_t begin, std::size_t end, Pages& written) {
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
      input.page = readPage(input.next_page++, number);
      input.position = 0;
    }
    heads.emplace(input.page.getData()[input.position++], number);
  };

  for (std::size_t number = 0; number < inputs.size(); ++number) offer_next_value(number);
  while (!heads.empty()) {
    const auto [value, number] = heads.top();
    heads.pop();
    output.load(value);
    observer.report(ValueMerged{value, number});
    offer_next_value(number);
    if (output.full() || heads.empty()) writePage(output, BUFFER_PAGE - 1, written);
  }
}

const Page& ExtSortRange::readPage(std::size_t disk_page, std::size_t buffer_page) {
  ++reads;
  observer.report(PageRead{disk_page, buffer_page, *pageRange[disk_page]});
  return *pageRange[disk_page];
}

void ExtSortRange::writePage(Page& page, std::size_t buffer_page, Pages& written) {
  ++writes;
  observer.report(PageWritten{buffer_page, written.size(), page});
  written.push_back(std::make_unique<Page>(page));
  page.clear();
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
