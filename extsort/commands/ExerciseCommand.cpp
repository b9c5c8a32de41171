#include "extsort/commands/ExerciseCommand.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "common/Error.hpp"
#include "common/exercise/ExerciseOptions.hpp"
#include "common/trace/Phrases.hpp"
#include "extsort/ExtSortRange.hpp"
#include "extsort/commands/CourseCommand.hpp"
#include "extsort/exercise/CostProblems.hpp"
#include "extsort/exercise/TraceProblems.hpp"

namespace extsort {
namespace {

std::string pass0_option(Pass0 pass0) {
  if (pass0 == Pass0::kReplacement) return " --pass0 replacement";
  return pass0 == Pass0::kRuns ? " --pass0 runs" : " --pass0 pages";
}

std::string fan_in_option(std::uint64_t fan_in) {
  return fan_in > 0 ? common::concat(" --fan-in ", fan_in) : "";
}

std::string sort_command(const CourseOptions& options, const std::string& script) {
  const Config& config = options.config;
  return common::concat("echo ", script, " | externalMergeSort.exe --buffers ",
                        config.buffer_pages(), " --tuples-per-page ", config.tuples_per_page(),
                        pass0_option(config.pass0), fan_in_option(config.given_fan_in),
                        options.words ? " --words" : "",
                        config.format == Format::kStarter ? " --format starter" : "",
                        options.stats ? " --stats" : "", " --explain");
}

/// Throws common::UsageError if no sort can run with these sizes.
void check_sizes(const Config& config) { const ExtSortRange range(config); }

common::ExerciseSource sort_traces(const CourseOptions& options) {
  check_sizes(options.config);
  const SortPlan plan{
      .config = options.config, .has_words = options.words, .asks_ios = options.stats};
  const auto draw = [&options, plan](common::Random& random) -> std::optional<common::Exercise> {
    std::optional<SortProblem> drawn = draw_sort_problem(random, plan);
    if (!drawn) return std::nullopt;
    const std::string script = common::joined(drawn->values, " ") + " sort";
    const auto run = [&options, script](const common::Context& context,
                                        const common::TraceOptions& tracing, std::ostream& out) {
      CourseOptions traced = options;
      traced.tracing = tracing;
      if (tracing.practice) traced.stats = false;  // They are answers.
      run_script(context, traced, script, out);
    };
    return {{std::move(drawn->problem), sort_command(options, script), run}};
  };
  return {"External merge sort", "a short last run", draw};
}

std::string sort_cost_command(const SortCostProblem& drawn, const SortCostPlan& plan) {
  using common::concat;
  const common::SortModel& sort = drawn.model;
  return concat("externalMergeSort.exe cost",
                drawn.records > 0 ? concat(" --records ", drawn.records, " --records-per-page ",
                                           plan.records_per_page)
                                  : concat(" --pages ", sort.pages),
                " --buffers ", sort.buffers,
                plan.pass0 == Pass0::kReplacement ? concat(" --run-pages ", sort.run_pages)
                                                  : pass0_option(plan.pass0),
                fan_in_option(sort.fan_in), " --detail");
}

/// `given` is the configuration before the sizes got their defaults.
common::ExerciseSource sort_costs(const CourseOptions& options, const Config& given) {
  const Config& config = options.config;
  if (options.words || config.format == Format::kStarter) {
    throw common::UsageError(
        common::concat(options.words ? "--words" : "--format",
                       " needs values, and a problem of --kind cost has only sizes"));
  }
  const bool has_buffers = given.given_buffer_pages + given.mem_buffer_size + given.page_size > 0;
  if (has_buffers) check_sizes(config);
  const bool has_tuples = given.given_tuples_per_page + given.tuple_size + given.page_size > 0;
  const SortCostPlan plan{.pass0 = config.pass0,
                          .buffers = has_buffers ? config.buffer_pages() : 0,
                          .fan_in = config.given_fan_in,
                          .records_per_page = has_tuples ? config.tuples_per_page() : 0};
  const auto draw = [plan](common::Random& random) -> std::optional<common::Exercise> {
    std::optional<SortCostProblem> drawn = draw_sort_cost_problem(random, plan);
    if (!drawn) return std::nullopt;
    std::string command = sort_cost_command(*drawn, plan);
    return {{std::move(drawn->problem), std::move(command)}};
  };
  return {"The cost of an external merge sort", "a short last run", draw};
}

}  // namespace

int run_exercise(const common::Context& context, common::Arguments arguments) {
  common::ExerciseOptions exercise;
  CourseOptions options;
  common::OptionParser parser(
      {.path = "externalMergeSort.exe exercise",
       .about = "Prints problems on external merge sort, in Markdown. A problem of --kind cost "
                "draws the size of memory, and counts in pages, unless options say otherwise.",
       .example = "externalMergeSort.exe exercise --seed 7 --count 30 --answers key.md"});
  exercise.add_to(parser);
  parser.group("the sort", [&] {
    options.add_to(parser);
    parser.add_flag("--stats", "also ask for the page reads and writes", options.stats);
  });
  parser.parse(arguments, 0, 0);
  const Config given = options.config;
  options.check();

  const bool is_cost = exercise.kind == common::ProblemKind::kCost;
  common::write_exercises(context, exercise,
                          is_cost ? sort_costs(options, given) : sort_traces(options));
  return 0;
}

}  // namespace extsort
