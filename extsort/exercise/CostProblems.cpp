#include "extsort/exercise/CostProblems.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "common/Error.hpp"
#include "common/cost/Working.hpp"
#include "common/exercise/Sampling.hpp"
#include "common/trace/Phrases.hpp"

namespace extsort {
namespace {

using common::concat;
using common::counted;

constexpr std::uint64_t kMaxBuffers = 1000;

common::SortModel draw_sort_model(common::Random& random, const SortCostPlan& plan) {
  const std::uint64_t fewest = std::max<std::uint64_t>(5, plan.fan_in + 1);
  common::SortModel sort{.buffers = plan.buffers > 0
                                        ? plan.buffers
                                        : common::draw_between(random, fewest, fewest + 11),
                         .fan_in = plan.fan_in};
  if (plan.pass0 == Pass0::kPages) sort.run_pages = 1;
  if (plan.pass0 == Pass0::kReplacement) sort.run_pages = 2 * (sort.buffers - 2);
  // One merge pass is too few for the least of these.
  const std::uint64_t least =
      std::max<std::uint64_t>(100, sort.first_run_pages() * sort.runs_per_merge() + 1);
  sort.pages = common::draw_between(random, least, 10 * least);
  return sort;
}

std::string first_runs_convention(Pass0 pass0, std::uint64_t run_pages) {
  if (pass0 == Pass0::kPages) return "Pass 0 sorts each page alone, as a run of one page.";
  return concat(pass0 == Pass0::kRuns ? "Pass 0 makes"
                                      : "Pass 0 is replacement selection. Assume that it makes",
                " runs of ", run_pages, " pages; the last may be shorter.");
}

std::vector<common::Subproblem> cost_questions(const std::vector<common::SortPass>& passes) {
  std::string runs = "The runs:\n";
  for (std::size_t number = 0; number < passes.size(); ++number) {
    const common::SortPass& pass = passes[number];
    runs += concat("\n- Pass ", number, ": ", counted(pass.runs, "run"), "; the last has ",
                   counted(pass.last_run_pages, "page"), ".");
  }
  return {
      {"How many runs are there after each pass, and how many pages has the last of them?", runs},
      {"How many passes does the sort take, pass 0 included?",
       counted(passes.size(), "pass") + '.'},
      {"How many I/Os does it take in all?", concat(common::total_io(passes).ios(), " I/Os.")}};
}

}  // namespace

std::optional<SortCostProblem> draw_sort_cost_problem(common::Random& random,
                                                      const SortCostPlan& plan) {
  if (std::max(plan.buffers, plan.fan_in) > kMaxBuffers) {
    throw common::UsageError(
        concat("the file grows too large to work by hand if --buffers or --fan-in is above ",
               kMaxBuffers));
  }
  const common::SortModel sort = draw_sort_model(random, plan);
  const std::vector<common::SortPass> passes = common::sort_passes(sort);
  const common::SortPass& first_long = passes.at(plan.pass0 == Pass0::kPages ? 1 : 0);
  if (first_long.last_run_pages == first_long.run_pages) return std::nullopt;

  const std::uint64_t per_page = plan.records_per_page;
  const std::uint64_t records = per_page > 0 ? sort.pages * per_page - random.below(per_page) : 0;
  common::Problem problem{
      .givens =
          concat("A file of ",
                 per_page > 0 ? concat(records, " records, ", per_page, " to a page,")
                              : counted(sort.pages, "page"),
                 " is sorted by external merge sort, with ", sort.buffers, " buffer pages.\n"),
      .conventions = {first_runs_convention(plan.pass0, sort.first_run_pages()),
                      concat("Each later pass merges the runs in groups of ", sort.runs_per_merge(),
                             ", from the left, until one run is left. The last group may be "
                             "smaller; a run that is left alone is copied."),
                      "An I/O is one page read or written. Every pass, the last too, reads and "
                      "writes the whole file."},
      .parts = cost_questions(passes),
      .hardness = {passes.size()},
      .working = common::describe_passes(sort, true)};
  return SortCostProblem{std::move(problem), sort, records};
}

}  // namespace extsort
