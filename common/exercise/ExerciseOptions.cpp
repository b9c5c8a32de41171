#include "common/exercise/ExerciseOptions.hpp"

#include <unistd.h>

#include <chrono>
#include <limits>
#include <memory>
#include <sstream>
#include <utility>
#include <vector>

#include "common/Error.hpp"
#include "common/cli/Values.hpp"
#include "common/compression/Compressor.hpp"
#include "common/exercise/Sheets.hpp"
#include "common/io/Paths.hpp"
#include "common/keys/Hash.hpp"
#include "common/table/FormattedOutput.hpp"
#include "common/trace/Phrases.hpp"

namespace common {
namespace {

constexpr std::int64_t kMaxProblems = 5000;

/// Short enough to copy from a sheet.
std::uint64_t fresh_seed() {
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  return mix_bits(static_cast<std::uint64_t>(now)) % 1'000'000'000;
}

/// Throws if one of the three outputs would replace another.
void check_files_differ(FileSystem& files, const ExerciseOptions& options) {
  const std::string& answers = options.answers_path;
  const std::string& page = options.page.html_path;
  if (!page.empty() && !answers.empty() && is_same_output(files, page, answers)) {
    throw UsageError("--answers and --html both name " + page + "; give each a file of its own");
  }
  for (const std::string& path : {answers, page}) {
    if (files.is_same_file("/dev/stdout", path) && !descriptor_named_by(path)) {
      throw UsageError(path + " is also standard output, which gets the problems; name a new file");
    }
  }
}

void write_page(const Context& context, const TraceOptions& page, const Exercise& exercise) {
  if (!exercise.run) {
    throw UsageError("--html steps through data, and a problem of --kind cost has only sizes");
  }
  std::ostringstream result;
  exercise.run(context, page, result);
}

void write_key(const Context& context, std::unique_ptr<File> file, const std::string& path,
               const std::string& key) {
  const Workspace workspace = context.default_workspace();
  FormattedOutput output(
      std::move(file), workspace,
      {.path = path, .compressor_bytes = compressor_share_bytes(path, workspace)});
  output.write(key);
  output.publish();
}

}  // namespace

void ExerciseOptions::add_to(OptionParser& parser) {
  parser.add("--seed N", "the same N gives the same problems (default: a new one, printed)",
             [this](const std::string& value) {
               seed = static_cast<std::uint64_t>(
                   parse_integer(value, 0, std::numeric_limits<std::int64_t>::max()));
             });
  parser.add_integer("--count K", with_default("different, equally hard problems", 1), count, 1,
                     kMaxProblems);
  parser.add("--kind KIND", "trace (default): work the algorithm on small data, or cost: its I/Os",
             [this](const std::string& name) {
               kind = parse_choice<ProblemKind>(
                   name, {{"trace", ProblemKind::kTrace}, {"cost", ProblemKind::kCost}});
             });
  parser.add_text("--answers FILE", "write the key: each result, its steps and a command for them",
                  answers_path);
  page.add_html_to(parser, "write the first problem as a web page that opens as a quiz");
  refuse_option(parser, "--explain", "the steps are in the key, which --answers FILE writes");
  refuse_option(parser, "--encoding NAME", "exercise reads no file");
}

void refuse_option(OptionParser& parser, std::string_view declaration, const std::string& reason) {
  parser.add(declaration, "", [reason](const std::string&) { throw UsageError(reason); });
}

void write_exercises(const Context& context, const ExerciseOptions& options,
                     const ExerciseSource& source) {
  const std::string& answers = options.answers_path;
  check_files_differ(context.files, options);
  const bool prints_key = answers == "-" || descriptor_named_by(answers) == STDOUT_FILENO;
  std::unique_ptr<File> key_file;
  if (!answers.empty() && !prints_key) key_file = context.create_output(answers);

  const std::uint64_t seed = options.seed ? *options.seed : fresh_seed();
  const std::vector<Exercise> exercises = draw_problem_set(source, seed, options.count);
  const std::string title = concat(source.title, " (seed ", seed, ")");
  std::string printed = problem_sheets(title, exercises);

  if (!options.page.html_path.empty()) write_page(context, options.page, exercises.front());
  if (key_file) {
    write_key(context, std::move(key_file), answers, answer_key(context, title, exercises));
  } else if (prints_key) {
    printed += '\n' + answer_key(context, title, exercises);
  }
  context.files.standard_output()->write(printed);
}

}  // namespace common
