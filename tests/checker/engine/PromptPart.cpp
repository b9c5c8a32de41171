#include "tests/checker/engine/PromptPart.hpp"

namespace checker {
namespace {

/// Whether every line of `part` is somewhere in `whole`, in order.
bool holds_lines_of(const std::string& whole, const std::string& part) {
  std::size_t position = 0;
  for (const std::string& line : split(part)) {
    position = whole.find(line + '\n', position);
    if (position == std::string::npos) return false;
    position += line.size() + 1;
  }
  return true;
}

}  // namespace

Verdict PromptPart::judge(const TestInput& input, const Execution& run) const {
  Verdict verdict{.right_output = right_output(input), .output = run.out};
  const std::string& right = verdict.right_output;
  if (!run.breakdown.empty()) {
    verdict.faults = {run.breakdown};
  } else if (run.out != right) {
    verdict.faults = {"the output is wrong"};
    const auto end =
        std::mismatch(right.begin(), right.end(), run.out.begin(), run.out.end()).first;
    verdict.first_wrong_line = std::count(right.begin(), end, '\n');
  }
  return verdict;
}

std::string PromptPart::likely_mistake(const Trial& failure,
                                       const std::vector<Trial>& trials) const {
  if (!failure.run.breakdown.empty()) return guess(failure);
  const Verdict& verdict = failure.verdict;
  if (without_spaces(verdict.output) == without_spaces(verdict.right_output)) {
    return "only spaces or line ends differ. Print with the starter code's functions, unchanged";
  }
  if (std::string advice = best_known_mistake(failure, trials); !advice.empty()) return advice;
  if (holds_lines_of(verdict.output, verdict.right_output)) {
    return "stray printing. The right output is there, but so is more: take out what you print "
           "for debugging, or send it to std::cerr";
  }
  return guess(failure);
}

std::string PromptPart::best_known_mistake(const Trial& failure,
                                           const std::vector<Trial>& trials) const {
  // A fault in what the models leave out would fit any of them.
  if (as_modelled(failure.verdict.right_output) == as_modelled(failure.run.out)) return "";
  std::string best;
  std::size_t most_explained = 0;
  for (const Mistake& mistake : known_mistakes()) {
    const auto explains = [&](const Trial& trial) {
      return mistake.output(trial.input) == as_modelled(trial.run.out);
    };
    if (!explains(failure)) continue;
    // A second mistake may spoil other failures, but a success has to fit.
    std::size_t explained = 1;
    for (const Trial& trial : trials) {
      if (explains(trial)) {
        ++explained;
      } else if (!trial.failed()) {
        explained = 0;
        break;
      }
    }
    if (explained > most_explained) {
      most_explained = explained;
      best = mistake.advice;
    }
  }
  return best;
}

Words values_of(const std::string& line) {
  std::string pages = line.substr(std::min(line.find('|'), line.size()));
  std::replace(pages.begin(), pages.end(), '|', ' ');
  Words values = split(pages, ' ');
  std::erase(values, "");
  return values;
}

std::string line_of(const std::string& text, std::size_t number) {
  const Words lines = split(text);
  return number < lines.size() ? lines[number] : "";
}

}  // namespace checker
