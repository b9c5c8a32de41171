#include "tests/checker/engine/PromptPart.hpp"

#include "common/bytes/Ascii.hpp"

namespace checker {
namespace {

/// A breakdown may follow from a mistake that wrong output shows better.
enum PromptStage { kWrongOutput, kWrongOutputThenBreakdown, kBreakdown };

/// Whether every line of `part` is one of `whole`, in order.
bool holds_lines_of(const std::string& whole, const std::string& part) {
  const Words wanted = split(part);
  std::size_t found = 0;
  for (const std::string& line : split(whole)) {
    if (found < wanted.size() && line == wanted[found]) ++found;
  }
  return found == wanted.size();
}

}  // namespace

Verdict PromptPart::judge(const TestInput& input, const Execution& run) const {
  Verdict verdict{.right_output = right_output(input), .output = run.out};
  // A breakdown may cut the output anywhere, so only whole lines can be wrong before it.
  const bool is_wrong =
      run.breakdown.empty()
          ? run.out != verdict.right_output
          : !verdict.right_output.starts_with(run.out.substr(0, run.out.rfind('\n') + 1));
  if (is_wrong) verdict.faults.emplace_back("the output is wrong");
  if (!run.breakdown.empty()) verdict.faults.push_back(run.breakdown);
  verdict.stage = run.breakdown.empty() ? kWrongOutput
                  : is_wrong            ? kWrongOutputThenBreakdown
                                        : kBreakdown;
  verdict.kind = concat(is_wrong ? "wrong output " : "", run.kind_of_breakdown());
  return verdict;
}

std::string PromptPart::likely_mistake(const Trial& failure,
                                       const std::vector<Trial>& trials) const {
  const Verdict& verdict = failure.verdict;
  if (verdict.stage != kBreakdown) {
    if (without_spaces(verdict.output) == without_spaces(verdict.right_output)) {
      return "only spaces or line ends differ. Print with the starter code's functions, unchanged";
    }
    if (std::string advice = best_known_mistake(failure, trials); !advice.empty()) return advice;
    // A pass or a bucket too many also adds lines.
    if (holds_lines_of(verdict.output, verdict.right_output) &&
        extent_of(verdict.output) == extent_of(verdict.right_output)) {
      return "stray printing. The right output is there, but so is more: take out what you print "
             "for debugging, or send it to std::cerr";
    }
    if (!could_print(wrong_lines(verdict).found)) {
      return "stray printing, or a changed print(): the starter code prints no such line. Take out "
             "what you print for debugging, or send it to std::cerr";
    }
  }
  for (const Hazard& hazard : hazards()) {
    const auto fails_without = [&](const Trial& trial) {
      return trial.failed() && trial.verdict.kind == verdict.kind &&
             hazard(trial.input.tokens).empty();
    };
    if (!fails_without(failure) && std::none_of(trials.begin(), trials.end(), fails_without)) {
      return hazard(failure.input.tokens);
    }
  }
  return verdict.stage == kBreakdown ? guess_from_breakdown(failure.run)
                                     : guess_from_output(failure);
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

bool has_repeated_number(Words tokens) {
  std::erase_if(tokens, [](const std::string& token) { return common::is_letter(token[0]); });
  std::sort(tokens.begin(), tokens.end());
  return std::adjacent_find(tokens.begin(), tokens.end()) != tokens.end();
}

WrongLines wrong_lines(const Verdict& verdict) {
  const std::size_t number = first_different_line(verdict.right_output, verdict.output);
  const auto line_of = [&](const std::string& text) {
    const Words lines = split(text);
    return number < lines.size() ? lines[number] : "";
  };
  return {line_of(verdict.right_output), line_of(verdict.output)};
}

}  // namespace checker
