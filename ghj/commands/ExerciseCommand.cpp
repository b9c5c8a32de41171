#include "ghj/commands/ExerciseCommand.hpp"

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/Error.hpp"
#include "common/exercise/ExerciseOptions.hpp"
#include "common/trace/Phrases.hpp"
#include "ghj/commands/CourseCommand.hpp"
#include "ghj/exercise/CostProblems.hpp"
#include "ghj/exercise/TraceProblems.hpp"

namespace ghj {
namespace {

/// A word for bash or zsh that names a file with these records.
std::string relation_operand(const std::vector<Record>& records) {
  std::string operand = "<(printf '%s %s\\n'";
  for (const Record& record : records) {
    operand += common::concat(" ", record.key(), " ", record.data());
  }
  return operand + ')';
}

std::string join_command(const CourseOptions& options, const Relations& relations) {
  const char* algorithm = options.algorithm == Algorithm::kGrace         ? "grace"
                          : options.algorithm == Algorithm::kNestedLoops ? "bnlj"
                                                                         : "smj";
  return common::concat(
      "GHJ --algorithm ", algorithm, " --hash mod --mem-pages ", options.config.mem_size_in_page,
      " --records-per-page ", options.config.records_per_page, options.stats ? " --stats" : "",
      " --explain ", relation_operand(relations.left), " ", relation_operand(relations.right));
}

std::optional<JoinProblem> draw_join_problem(common::Random& random, const CourseOptions& options) {
  if (options.algorithm == Algorithm::kNestedLoops) {
    return draw_nested_loop_problem(random, options.config, options.stats);
  }
  if (options.algorithm == Algorithm::kSortMerge) {
    return draw_sort_merge_problem(random, options.config, options.stats);
  }
  return draw_grace_problem(random, options.config, options.stats);
}

common::ExerciseSource join_traces(const CourseOptions& options) {
  check_workable_by_hand(options.config);
  const auto draw = [&options](common::Random& random) -> std::optional<common::Exercise> {
    std::optional<JoinProblem> drawn = draw_join_problem(random, options);
    if (!drawn) return std::nullopt;
    const auto run = [&options, relations = drawn->relations](const common::Context& context,
                                                              const common::TraceOptions& tracing,
                                                              std::ostream& out) {
      common::Trace trace(context, tracing, {});
      Mem mem(options.config);
      Disk disk(options.config);
      const PageRange left_rel = store_relation(relations.left, options.config, disk);
      const PageRange right_rel = store_relation(relations.right, options.config, disk);
      CourseOptions traced = options;
      if (tracing.practice) traced.stats = false;  // They are answers.
      join_and_print(context, traced, disk, mem, left_rel, right_rel, trace, out);
      trace.finish();
    };
    return {{std::move(drawn->problem), join_command(options, drawn->relations), run}};
  };
  return {"Joins", "a key with two partners, and room in every page of the hash table", draw};
}

std::vector<common::JoinMethod> methods_asked_for(const CourseOptions& options) {
  using Method = common::JoinMethod;
  if (!options.has_algorithm) return {Method::kBlockLoopR, Method::kSortMerge, Method::kHash};
  if (options.algorithm == Algorithm::kGrace) return {Method::kHash};
  if (options.algorithm == Algorithm::kSortMerge) return {Method::kSortMerge, Method::kMergeInJoin};
  return {Method::kBlockLoopR, Method::kBlockLoopS};
}

common::ExerciseSource join_costs(const CourseOptions& options) {
  const JoinCostPlan plan{
      .methods = methods_asked_for(options),
      .frames = options.has_mem_pages ? options.config.mem_size_in_page : 0,
      .records_per_page = options.has_records_per_page ? options.config.records_per_page : 0};
  const auto draw = [plan](common::Random& random) -> std::optional<common::Exercise> {
    std::optional<JoinCostProblem> drawn = draw_join_cost_problem(random, plan);
    if (!drawn) return std::nullopt;
    const common::JoinModel& join = drawn->model;
    return {{std::move(drawn->problem),
             common::concat("GHJ cost --r-pages ", join.r.pages, " --s-pages ", join.s.pages,
                            " --frames ", join.frames, " --detail")}};
  };
  return {"The cost of a join", "a short last run and a short last block", draw};
}

}  // namespace

int run_exercise(const common::Context& context, common::Arguments arguments) {
  common::ExerciseOptions exercise;
  CourseOptions options{
      .config = {.records_per_page = 2, .mem_size_in_page = 4, .hash = Hash::kMod}};
  bool has_hash = false;
  common::OptionParser parser(
      {.path = "GHJ exercise",
       .about = "Prints problems on joins, in Markdown. A problem of --kind cost draws the size of "
                "memory, counts in pages, and compares three algorithms, unless options say "
                "otherwise.",
       .example = "GHJ exercise --seed 7 --count 30 --answers key.md"});
  exercise.add_to(parser);
  parser.group("the join", [&] {
    options.add_to(parser);
    parser.add("--hash NAME", "mod, the only hash that can be worked by hand",
               [&has_hash](const std::string& name) {
                 if (parse_hash(name) != Hash::kMod) {
                   throw common::UsageError("murmur cannot be worked by hand; problems use mod");
                 }
                 has_hash = true;
               });
    parser.add_flag("--stats", "also ask for the page reads and writes", options.stats);
  });
  common::refuse_option(parser, "--disk-pages D", "no answer depends on the size of the disk");
  parser.parse(arguments, 0, 0);

  const bool is_cost = exercise.kind == common::ProblemKind::kCost;
  if (is_cost && has_hash) {
    throw common::UsageError("--hash needs keys, and a problem of --kind cost has only sizes");
  }
  common::write_exercises(context, exercise, is_cost ? join_costs(options) : join_traces(options));
  return 0;
}

}  // namespace ghj
