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
      BUFFER_PAGE(constants.buffer_pages()),
      FAN_IN(constants.fan_in()),
      OUTPUT_PAGE(constants.output_page()) {
  if (TUPLES_PER_PAGE < 1) {
    throw common::UsageError("a page of " + std::to_string(constants.page_size) +
                             " bytes (--page-size) holds no tuple of " +
                             std::to_string(constants.tuple_size) + " bytes (--tuple-size)");
  }
  if (constants.given_fan_in > 0 && (FAN_IN < 2 || FAN_IN > BUFFER_PAGE)) {
    throw common::UsageError(
        "a merge reads each run through a buffer page, so --fan-in is from 2 to B = " +
        std::to_string(BUFFER_PAGE) + ", not " + std::to_string(FAN_IN));
  }
  if (BUFFER_PAGE < 3 && (constants.given_fan_in == 0 || pass0 == Pass0::kReplacement)) {
    throw common::UsageError(
        (constants.given_fan_in == 0
             ? "a merge needs 3 buffer pages, two for input and one for output, but memory holds "
             : "replacement selection needs 3 buffer pages, but memory holds ") +
        std::to_string(BUFFER_PAGE) +
        (constants.given_buffer_pages > 0
             ? "; raise --buffers to 3"
             : "; raise --mem-size to " + std::to_string(3 * constants.page_size)));
  }
}

void ExtSortRange::load(int value) {
  if (pageRange.empty() || pageRange.back()->full()) {
    pageRange.push_back(std::make_unique<Page>(TUPLES_PER_PAGE));
    // Where `print` marks the runs, the new page is shown as part of the last one.
    if (runsVary && !runEnds.empty()) runEnds.pop_back();
    runEnds.push_back(pageRange.size());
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
  for (int pass = 1; runEnds.size() > 1; ++pass) {
    passMergeSort();
    printPass(pass, out);
  }
  observer.report(SortEnded{});
}

void ExtSortRange::pass0Sort() {
  PassOutput written;
  runsVary = pass0 == Pass0::kReplacement;
  if (runsVary) {
    observer.report(PassBegun{0});
    selectRuns(written);
  } else {
    const std::size_t run_pages = pass0 == Pass0::kRuns ? BUFFER_PAGE : 1;
    observer.report(PassBegun{run_pages});
    for (std::size_t begin = 0; begin < pageRange.size(); begin += run_pages) {
      sortPages(begin, std::min(begin + run_pages, pageRange.size()), written);
    }
  }
  endPass(std::move(written));
}

bool ExtSortRange::passMergeSort() {
  if (runEnds.size() <= 1) return false;
  observer.report(PassBegun{runsVary ? 0 : FAN_IN * runEnds[0]});
  PassOutput written;
  for (std::size_t run = 0; run < runEnds.size(); run += FAN_IN) {
    mergeRuns(run, std::min(run + FAN_IN, runEnds.size()), written);
  }
  endPass(std::move(written));
  return runEnds.size() > 1;
}

void ExtSortRange::endPass(PassOutput written) {
  pageRange = std::move(written.pages);
  runEnds = std::move(written.run_ends);
}

void ExtSortRange::sortPages(std::size_t begin, std::size_t end, PassOutput& written) {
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

void ExtSortRange::selectRuns(PassOutput& written) {
  // The buffer: B - 2 pages for the current set, one input page and one output page.
  CurrentSet set;
  InputBuffer input{.buffer_page = BUFFER_PAGE - 2, .next_page = 0, .end_page = pageRange.size()};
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

void ExtSortRange::mergeRuns(std::size_t first_run, std::size_t end_run, PassOutput& written) {
  // The buffer: an input page for each run, and one output page.
  std::vector<InputBuffer> inputs;
  for (std::size_t run = first_run; run < end_run; ++run) {
    inputs.push_back(
        {.buffer_page = run - first_run, .next_page = runBegin(run), .end_page = runEnds[run]});
  }
  Page output(TUPLES_PER_PAGE);
  observer.report(RunBegun{runBegin(first_run), runBegin(end_run)});

  // The smallest unmerged value of each run, with the number of its input; least on top.
  using Head = std::pair<int, std::size_t>;
  std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
  const auto push_next_value = [&](std::size_t number) {
    if (const std::optional<int> value = nextValue(inputs[number])) heads.emplace(*value, number);
  };

  for (std::size_t number = 0; number < inputs.size(); ++number) push_next_value(number);
  while (!heads.empty()) {
    const auto [value, number] = heads.top();
    heads.pop();
    output.load(value);
    observer.report(ValueMerged{value, number});
    push_next_value(number);
    if (output.full() || heads.empty()) writePage(output, OUTPUT_PAGE, heads.empty(), written);
  }
}

std::optional<int> ExtSortRange::nextValue(InputBuffer& input) {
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

void ExtSortRange::writePage(Page& page, std::size_t buffer_page, bool ends_run,
                             PassOutput& written) {
  ++writes;
  observer.report(PageWritten{buffer_page, written.pages.size(), page, ends_run});
  written.pages.push_back(std::make_unique<Page>(page));
  if (ends_run) written.run_ends.push_back(written.pages.size());
  page.clear();
}

void ExtSortRange::print(std::ostream& out) const {
  if (pageRange.empty()) out << "| ";
  for (std::size_t run = 0; run < runEnds.size(); ++run) {
    if (runsVary && run > 0) out << '|';
    for (std::size_t page = runBegin(run); page < runEnds[run]; ++page) {
      out << "| ";
      pageRange[page]->print(out);
    }
  }
  out << (format == Format::kStarter ? " |\n" : "|\n");
}

void ExtSortRange::printPass(int pass, std::ostream& out) const {
  out << (format == Format::kStarter ? "-->pass " : "-->pass") << pass << '\n';
  print(out);
}

}  // namespace extsort
