#include "common/exercise/Sheets.hpp"

#include <cstddef>
#include <sstream>

#include "common/trace/Phrases.hpp"

namespace common {
namespace {

std::string part_label(std::size_t part) { return {'(', static_cast<char>('a' + part), ')', ' '}; }

std::string statement_of(const Problem& problem) {
  std::string text = problem.givens + '\n';
  for (const std::string& convention : problem.conventions) text += concat("- ", convention, "\n");
  for (std::size_t part = 0; part < problem.parts.size(); ++part) {
    text += concat("\n", part_label(part), problem.parts[part].question, "\n");
  }
  return text;
}

/// The answers, and what the course program prints on both streams.
std::string result_of(const Context& context, const Exercise& exercise) {
  std::string text;
  for (std::size_t part = 0; part < exercise.problem.parts.size(); ++part) {
    const std::string& answer = exercise.problem.parts[part].answer;
    text += concat("\n", part_label(part), answer.empty() ? "See the output below." : answer, "\n");
  }
  if (!exercise.run) return text;
  std::ostringstream printed;
  exercise.run({context.files, printed}, {}, printed);
  return concat(text, "\n", code_block(printed.str()));
}

std::string steps_of(const Context& context, const Exercise& exercise) {
  if (!exercise.run) return exercise.problem.working;
  std::ostringstream steps;
  std::ostringstream result;
  exercise.run({context.files, steps}, {.explain = true}, result);
  return steps.str();
}

}  // namespace

std::string problem_sheets(const std::string& title, const std::vector<Exercise>& exercises) {
  std::string text = concat("# ", title, "\n");
  std::size_t number = 0;
  for (const Exercise& exercise : exercises) {
    text += concat("\n## Problem ", ++number, "\n\n", statement_of(exercise.problem));
  }
  return text;
}

std::string answer_key(const Context& context, const std::string& title,
                       const std::vector<Exercise>& exercises) {
  std::string text = concat("# Answers: ", title, "\n");
  std::size_t number = 0;
  for (const Exercise& exercise : exercises) {
    text += concat("\n## Problem ", ++number, "\n\n### Result\n", result_of(context, exercise));
    text += concat("\n### Steps\n\n", code_block(steps_of(context, exercise)));
    text += concat("\n### Command\n\n", code_block(exercise.command + '\n', "sh"));
  }
  return text;
}

}  // namespace common
