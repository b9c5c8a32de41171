#include "extsort/exercise/TraceProblems.hpp"

#include <cstddef>
#include <cstdint>
#include <sstream>
#include <utility>

#include "common/Error.hpp"
#include "common/exercise/Sampling.hpp"
#include "common/trace/Phrases.hpp"
#include "extsort/ExtSortRange.hpp"

namespace extsort {
namespace {

using common::concat;
using common::counted;
using common::joined;

constexpr std::size_t kFewestValues = 13;
constexpr std::size_t kMostValues = 30;

/// The last page is half full, where a page holds more than one value.
std::size_t values_on(std::size_t pages, const Config& config) {
  return pages * config.tuples_per_page() - config.tuples_per_page() / 2;
}

/// Enough for a short last run, and for two merge passes if that is not too much work.
std::size_t value_count(const Config& config) {
  const std::size_t buffers = config.buffer_pages();
  const std::size_t fan_in = config.fan_in();
  const bool is_replacement = config.pass0 == Pass0::kReplacement;
  const std::size_t run_pages = is_replacement                 ? 2 * (buffers - 2)
                                : config.pass0 == Pass0::kRuns ? buffers
                                                               : fan_in;
  if (run_pages > kMostValues || config.tuples_per_page() > kMostValues ||
      values_on(run_pages + 1, config) > kMostValues) {
    throw common::UsageError(concat(
        "a full run and a short one would have over ", kMostValues,
        " values, too many to sort by hand; lower --buffers or --tuples-per-page, or give --kind "
        "cost"));
  }
  std::size_t pages = (config.pass0 == Pass0::kPages ? 1 : fan_in) * run_pages + 1;
  if (is_replacement) pages = 2 * run_pages + 1;
  if (values_on(pages, config) > kMostValues) pages = run_pages + 1;
  while (values_on(pages, config) < kFewestValues || pages % run_pages == 0) ++pages;
  return values_on(pages, config);
}

std::string value_text(int value, const SortPlan& plan) {
  return plan.has_words ? common::sample_word(static_cast<std::uint64_t>(value))
                        : std::to_string(value);
}

std::string page_text(const Page& page, const SortPlan& plan) {
  std::vector<std::string> values;
  for (const int value : page.getData()) values.push_back(value_text(value, plan));
  return concat("[", joined(values, " "), "]");
}

/// Notes the runs that each pass writes.
struct RunLog {
  using Run = std::vector<std::string>;  ///< Its pages.

  void on(const PassBegun&) { passes.emplace_back(); }
  void on(const PageWritten& event) {
    run.push_back(page_text(event.page, plan));
    if (event.ends_run) passes.back().push_back(std::exchange(run, {}));
  }

  bool has_short_last_run() const {
    const std::vector<Run>& runs = passes.at(plan.config.pass0 == Pass0::kPages ? 1 : 0);
    return runs.back().size() < runs.front().size();
  }

  std::string text() const {
    std::string lines;
    for (std::size_t pass = 0; pass < passes.size(); ++pass) {
      std::vector<std::string> runs;
      for (const Run& pages : passes[pass]) runs.push_back(joined(pages, " "));
      lines +=
          concat("\n- Pass ", pass, ", ", counted(runs.size(), "run"), ": ", joined(runs, "; "));
    }
    return lines;
  }

  const SortPlan& plan;
  std::vector<std::vector<Run>> passes;
  Run run;
};

std::string pass0_convention(const Config& config) {
  if (config.pass0 == Pass0::kPages) return "Pass 0 sorts each page alone, as a run of one page.";
  if (config.pass0 == Pass0::kRuns) {
    return concat("Pass 0 sorts ", config.buffer_pages(),
                  " pages at a time, from the left, into one run; the last run may be shorter.");
  }
  return concat("Pass 0 is replacement selection, with a current set of ",
                counted((config.buffer_pages() - 2) * config.tuples_per_page(), "value"),
                ". Fill the set from the start of the file. Then, again and again, move to the run "
                "the least value of the set that is not below the run's last, and replace it with "
                "the file's next value. When the set has no such value, a new run begins.");
}

std::vector<std::string> sort_conventions(const SortPlan& plan) {
  std::vector<std::string> conventions = {
      pass0_convention(plan.config),
      concat("Each later pass merges the runs in groups of ", plan.config.fan_in(),
             ", from the left, until one run is left. The last group may be smaller; a run that "
             "is left alone is copied, so it too is read and written."),
      "Each run starts on a new page, and only its last page may be partly filled."};
  if (plan.asks_ios) {
    conventions.emplace_back("The file starts on disk. Every pass, the last too, writes its runs.");
  }
  if (plan.config.format == Format::kStarter) {
    conventions.emplace_back("Head the passes as the starter code does: `-->pass 0`, and so on.");
  }
  return conventions;
}

}  // namespace

std::optional<SortProblem> draw_sort_problem(common::Random& random, const SortPlan& plan) {
  const Config& config = plan.config;
  RunLog log{plan};
  ExtSortRange range(config, Observer(&log));
  std::vector<std::string> values;
  const std::uint64_t most = plan.has_words ? common::kSampleWords - 1 : 99;
  for (const std::uint64_t value : common::draw_distinct(random, value_count(config), 1, most)) {
    range.load(static_cast<int>(value));
    values.push_back(value_text(static_cast<int>(value), plan));
  }
  std::vector<std::string> pages;
  for (const auto& page : range.pages()) pages.push_back(page_text(*page, plan));
  std::ostringstream printed;
  range.extMergeSort(printed);
  if (!log.has_short_last_run()) return std::nullopt;

  common::Problem problem{
      .givens = concat("Sort this file of ", counted(pages.size(), "page"), " into ",
                       plan.has_words ? "alphabetical" : "ascending",
                       " order by external merge sort. A page holds ",
                       counted(config.tuples_per_page(), plan.has_words ? "word" : "value"),
                       ", and memory has ", config.buffer_pages(), " buffer pages.\n\n",
                       common::code_block(joined(pages, " ") + '\n')),
      .conventions = sort_conventions(plan),
      .parts = {{"Show the runs after each pass, page by page.",
                 "A semicolon stands between runs.\n" + log.text()},
                {"How many passes does the sort take, pass 0 included?",
                 counted(log.passes.size(), "pass") + '.'}},
      .hardness = {log.passes.front().size(), log.passes.size()}};
  if (plan.asks_ios) {
    problem.parts.push_back(
        {"How many pages are read, and how many written?",
         concat(range.pageReads(), " reads and ", range.pageWrites(), " writes.")});
  }
  return SortProblem{std::move(problem), std::move(values)};
}

}  // namespace extsort
