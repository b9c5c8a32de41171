#include "linhash/commands/ExerciseCommand.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <string>
#include <utility>

#include "common/exercise/ExerciseOptions.hpp"
#include "common/trace/Phrases.hpp"
#include "linhash/commands/CourseCommand.hpp"
#include "linhash/exercise/HashingProblems.hpp"
#include "linhash/exercise/Keys.hpp"

namespace linhash {
namespace {

/// The length of a hash if `--hash-bits` is not given; 0 where it needs none.
unsigned default_hash_bits(const CourseOptions& options, bool is_cost) {
  const Config& config = options.config;
  if (is_cost && options.scheme == PromptScheme::kExtendible) {
    // Only keys with equal hashes overflow, so the hash has few bits: enough for one doubling.
    return std::max(3U, static_cast<unsigned>(std::bit_width(config.initial_num_buckets)));
  }
  return config.using_hash || (config.leading_bits && !options.binary_keys) ? kSampleBits : 0;
}

std::string scheme_options(const CourseOptions& options) {
  if (options.scheme == PromptScheme::kStatic) return "--scheme static";
  if (options.scheme == PromptScheme::kExtendible) {
    return common::concat("--scheme extendible --bits ",
                          options.config.leading_bits ? "high" : "low");
  }
  const SplitRule& rule = options.config.split_rule;
  if (rule.kind == SplitRule::Kind::kLoad) return "--split load:" + load_text(rule.max_load);
  if (rule.kind == SplitRule::Kind::kEvery) return common::concat("--split every:", rule.period);
  return rule.kind == SplitRule::Kind::kNewPage ? "--split new-page" : "--split overflow";
}

std::string hashing_command(const CourseOptions& options, const std::string& script) {
  const Config& config = options.config;
  return common::concat(
      "echo ", script, " | linhash.exe ", scheme_options(options), " --buckets ",
      config.initial_num_buckets, " --bucket-size ", config.max_bucket_size,
      config.hash_bits > 0 ? common::concat(" --hash-bits ", config.hash_bits) : "",
      config.using_hash ? " --string-keys" : "", options.binary_keys ? " --binary-keys" : "",
      options.stats ? " --stats" : "", " --explain");
}

common::ExerciseSource hashing_exercises(const CourseOptions& options, bool is_cost) {
  common::ExerciseSource source{"Linear hashing",
                                "a split that moves a key out of a bucket that did not overflow"};
  auto draw_problem = &draw_linear_problem;
  if (options.scheme == PromptScheme::kExtendible) {
    source = {"Extendible hashing", "a directory that doubles"};
    draw_problem = &draw_extendible_problem;
  } else if (options.scheme == PromptScheme::kStatic) {
    source = {"Static hashing", "a bucket that overflows"};
    draw_problem = &draw_static_problem;
  }
  if (is_cost) source.event += " and, for --kind cost, an overflow page at the end";
  if (is_cost && options.scheme == PromptScheme::kExtendible) {
    source.event += " (which takes equal hashes, and so few --hash-bits)";
  }

  const HashingPlan plan{.config = options.config,
                         .binary_keys = options.binary_keys,
                         .asks_stats = options.stats,
                         .needs_overflow = is_cost};
  source.draw = [&options, plan, draw_problem](common::Random& random) {
    std::optional<HashingProblem> drawn = draw_problem(random, plan);
    if (!drawn) return std::optional<common::Exercise>();
    const std::string script = common::joined(drawn->tokens, " ") + " print";
    const auto run = [&options, script](const common::Context& context,
                                        const common::TraceOptions& tracing, std::ostream& out) {
      CourseOptions traced = options;
      traced.tracing = tracing;
      if (tracing.practice) traced.stats = false;  // They are answers.
      run_script(context, traced, script, out);
    };
    return std::optional(
        common::Exercise{std::move(drawn->problem), hashing_command(options, script), run});
  };
  return source;
}

}  // namespace

int run_exercise(const common::Context& context, common::Arguments arguments) {
  common::ExerciseOptions exercise;
  CourseOptions options;
  common::OptionParser parser(
      {.path = "linhash.exe exercise",
       .about = "Prints problems on hashing, in Markdown: keys to insert into an empty index. A "
                "problem of --kind cost ends with an overflow page, and asks how many pages a "
                "search reads on average.",
       .example = "linhash.exe exercise --seed 7 --count 30 --answers key.md"});
  exercise.add_to(parser);
  parser.group("the index", [&] {
    options.add_to(parser);
    parser.add_flag("--stats", "also ask for the load, and the pages that a search reads",
                    options.stats);
  });
  common::refuse_option(parser, "--start FILE", "a problem starts from an empty index");
  parser.parse(arguments, 0, 0);

  const bool is_cost = exercise.kind == common::ProblemKind::kCost;
  options.stats |= is_cost;
  check_workable_by_hand(options.config);
  if (options.config.hash_bits == 0) options.config.hash_bits = default_hash_bits(options, is_cost);
  options.check();
  options.note_odd_load(context);
  common::write_exercises(context, exercise, hashing_exercises(options, is_cost));
  return 0;
}

}  // namespace linhash
