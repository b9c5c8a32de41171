#include "extsort/ExtSortRange.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <sstream>
#include <string>
#include <utility>

#include "common/Error.hpp"
#include "common/text/IntegerToken.hpp"
#include "extsort/CurrentSet.hpp"

namespace extsort {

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
        std::to_string(BUFFER_PAGE) +
        (constants.given_buffer_pages > 0
             ? "; raise --buffers to 3"
             : "; raise --mem-size to " + std::to_string(3 * constants.page_size)));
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
  Output written;
  if (pass0 == Pass0::kReplacement) {
    observer.report(PassBegun{kUneven});
    selectRuns(written);
    return endPass(std::move(written), kUneven);
  }
  const std::size_t run_pages = pass0 == Pass0::kRuns ? BUFFER_PAGE : 1;
  observer.report(PassBegun{run_pages});
  for (std::size_t begin = 0; begin < pageRange.size(); begin += run_pages) {
    sortPages(begin, std::min(begin + run_pages, pageRange.size()), written);
  }
  endPass(std::move(written), run_pages);
}

bool ExtSortRange::passMergeSort() {
  if (isOneRun()) return false;
  const std::size_t run_pages = groupSize == kUneven ? kUneven : groupSize * (BUFFER_PAGE - 1);
  observer.report(PassBegun{run_pages});
  Output written;
  for (std::size_t begin = 0; begin < pageRange.size();) begin = mergeRuns(begin, written);
  endPass(std::move(written), run_pages);
  return !isOneRun();
}

void ExtSortRange::endPass(Output written, std::size_t run_pages) {
  pageRange = std::move(written.pages);
  runStarts = std::move(written.run_starts);
  runStarts.pop_back();  // No run follows the last.
  groupSize = run_pages;
}

void ExtSortRange::sortPages(std::size_t begin, std::size_t end, Output& written) {
  observer.report(RunBegun{begin, end});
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
    if (page.full() || is_last) writePage(page, i / TUPLES_PER_PAGE, is_last, written);
  }
}

void ExtSortRange::selectRuns(Output& written) {
  // The buffer: B - 2 pages for the current set, one input page and one output page.
  CurrentSet set;
  Input input{.buffer_page = BUFFER_PAGE - 2, .next_page = 0, .end_page = pageRange.size()};
  Page output(TUPLES_PER_PAGE);

  const auto admit_next_value = [&] {
    const std::optional<int> value = nextValue(input);
    if (!value) return false;
    const bool waits = set.add(*value);
    observer.report(ValueAdmitted{*value, waits});
    return true;
  };

  while (set.size() / TUPLES_PER_PAGE < BUFFER_PAGE - 2) {
    if (!admit_next_value()) break;
  }
  while (!set.empty()) {
    const int value = set.take();
    output.load(value);
    observer.report(ValueSelected{value});
    admit_next_value();
    const bool is_last = set.runIsOver();
    if (output.full() || is_last) writePage(output, BUFFER_PAGE - 1, is_last, written);
  }
}

std::size_t ExtSortRange::mergeRuns(std::size_t begin, Output& written) {
  // The buffer: an input page for each run, at most B - 1 of them, and one output page.
  std::vector<Input> inputs;
  std::size_t end = begin;
  while (end < pageRange.size() && inputs.size() < BUFFER_PAGE - 1) {
    inputs.push_back({.buffer_page = inputs.size(), .next_page = end, .end_page = endOfRun(end)});
    end = inputs.back().end_page;
  }
  Page output(TUPLES_PER_PAGE);
  observer.report(RunBegun{begin, end});

  // The smallest unmerged value of each run, with the number of its input; least on top.
  using Head = std::pair<int, std::size_t>;
  std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
  const auto offer_next_value = [&](std::size_t number) {
    if (const std::optional<int> value = nextValue(inputs[number])) heads.emplace(*value, number);
  };

  for (std::size_t number = 0; number < inputs.size(); ++number) offer_next_value(number);
  while (!heads.empty()) {
    const auto [value, number] = heads.top();
    heads.pop();
    output.load(value);
    observer.report(ValueMerged{value, number});
    offer_next_value(number);
    if (output.full() || heads.empty()) writePage(output, BUFFER_PAGE - 1, heads.empty(), written);
  }
  return end;
}

std::optional<int> ExtSortRange::nextValue(Input& input) {
  if (input.position == input.page.getData().size()) {
    if (input.next_page == input.end_page) return std::nullopt;
    input.page = readPage(input.next_page++, input.buffer_page);
    input.position = 0;
  }
  return input.page.getData()[input.position++];
}

const Page& ExtSortRange::readPage(std::size_t disk_page, std::size_t buffer_page) {
  ++reads;
  observer.report(PageRead{disk_page, buffer_page, *pageRange[disk_page]});
  return *pageRange[disk_page];
}

void ExtSortRange::writePage(Page& page, std::size_t buffer_page, bool ends_run, Output& written) {
  ++writes;
  observer.report(PageWritten{buffer_page, written.pages.size(), page, ends_run});
  written.pages.push_back(std::make_unique<Page>(page));
  if (ends_run) written.run_starts.push_back(written.pages.size());
  page.clear();
}

std::size_t ExtSortRange::endOfRun(std::size_t begin) const {
  if (groupSize != kUneven) return std::min(begin + groupSize, pageRange.size());
  const auto next = std::upper_bound(runStarts.begin(), runStarts.end(), begin);
  return next == runStarts.end() ? pageRange.size() : *next;
}

void ExtSortRange::print(std::ostream& out) const {
  if (pageRange.empty()) out << "| ";
  for (std::size_t page = 0; page < pageRange.size(); ++page) {
    const bool follows_a_run = groupSize == kUneven && page > 0 &&
                               std::binary_search(runStarts.begin(), runStarts.end(), page);
    out << (follows_a_run ? "|| " : "| ");
    pageRange[page]->print(out);
  }
  out << (format == Format::kStarter ? " |\n" : "|\n");
}

void ExtSortRange::printPass(int pass, std::ostream& out) const {
  out << (format == Format::kStarter ? "-->pass " : "-->pass") << pass << '\n';
  print(out);
}

}  // namespace extsort
