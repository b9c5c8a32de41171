#include "tests/checker/engine/Check.hpp"

#include <cstddef>
#include <map>
#include <ostream>
#include <set>
#include <utility>

#include "tests/checker/engine/Listing.hpp"

namespace checker {
namespace {

/// How many of the failures are shortened, since the shortest at first need not end so.
constexpr std::size_t kShortenedFailures = 3;
/// The runs that shortening one may take. An endless one counts for several.
constexpr int kShorteningRuns = 300;
constexpr int kCostOfEndlessRun = 20;
/// While an endless run is shortened, this is long enough to tell.
constexpr int kImpatientMilliseconds = 60;
constexpr std::size_t kMaxCompilerLines = 40;

constexpr std::string_view kNeverSet =
    "a member is used before it has a value, since all is right if fresh memory happens to hold "
    "zeros. Give every number and pointer a value in the constructor";

/// Whether the fault of `a` is nearer to the mistake than that of `b`.
bool is_nearer(const Verdict& a, const Verdict& b) {
  return std::pair(a.stage, !a.is_seen) < std::pair(b.stage, !b.is_seen);
}

bool tells_more(const Trial& a, const Trial& b) {
  if (is_nearer(b.verdict, a.verdict)) return false;
  return is_nearer(a.verdict, b.verdict) || a.input.tokens.size() < b.input.tokens.size();
}

/// For running the input of `failure` again.
Conditions conditions_after(const Trial& failure) {
  return failure.run.is_endless ? Conditions{.milliseconds = kImpatientMilliseconds} : Conditions{};
}

std::string both_outputs(const Verdict& verdict) {
  const std::string& right = verdict.right_output;
  if (verdict.output == right) return "\nYour output is right.\n";
  return concat("\nThe right output:\n", listing_against(right, verdict.output), "\nYour output:\n",
                listing_against(verdict.output, right));
}

std::string describe(const BuildFailure& failure) {
  const Words lines = split(failure.messages);
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), kMaxCompilerLines); ++i) {
    text += common::escape_controls(lines[i]) + '\n';
  }
  return concat(text, lines.size() > kMaxCompilerLines ? "...\n\n" : "\n", failure.explanation,
                "\n");
}

class Checker {
 public:
  Checker(const Part& part, Program& program) : part_(part), program_(program) {}

  /// Throws BuildFailure.
  void run(const Case& each, std::ostream& out) {
    Mark mark{each.name, true};
    // The inputs after a failure help to tell one mistake from another.
    for (const TestInput& input : each.inputs) {
      const Trial& trial = trials_.emplace_back(attempt(input));
      if (trial.failed() && std::exchange(mark.passed, false)) {
        failures_.emplace(marks_.size(), trial);
        mark.advice = concat("FAIL  ", each.name, input.remark, " (", constants_of(input), ")\n");
        for (const std::string& fault : trial.verdict.faults) {
          mark.advice += concat("      - ", fault, "\n");
        }
      }
      if (trial.failed() && !trial.run.breakdown.empty()) break;
    }
    out << (mark.passed ? concat("ok    ", each.name, "\n") : mark.advice) << std::flush;
    marks_.push_back(std::move(mark));
  }

  /// Explains the failure that tells most, and sums up. Returns whether all is right.
  bool conclude(std::ostream& out) {
    if (failures_.empty()) {
      out << "\nAll " << marks_.size() << " cases pass.\n";
      return true;
    }
    std::vector<Trial*> best;
    for (auto& [place, failure] : failures_) best.push_back(&failure);
    const auto is_better = [](const Trial* a, const Trial* b) { return tells_more(*a, *b); };
    std::stable_sort(best.begin(), best.end(), is_better);
    best.resize(std::min(best.size(), kShortenedFailures));
    for (Trial* failure : best) *failure = shorten(*failure);
    out << explain(**std::min_element(best.begin(), best.end(), is_better)) << '\n'
        << failures_.size() << " of " << marks_.size() << " cases fail.\n"
        << std::flush;
    return false;
  }

  /// Adds to the mark of each failure its own explanation.
  void explain_each() {
    // Endless runs are slow to shorten, so those of a kind share an explanation.
    std::map<std::string, std::string> of_endless;
    for (const auto& [place, failure] : failures_) {
      std::string own;
      std::string& explanation = failure.run.is_endless ? of_endless[failure.verdict.kind] : own;
      if (explanation.empty()) explanation = explain(shorten(failure));
      marks_[place].advice += explanation;
    }
  }

  /// Of the cases so far.
  const std::vector<Mark>& marks() const { return marks_; }

 private:
  Trial attempt(const TestInput& input, const Conditions& conditions = {}) {
    Trial trial{input, program_.run(input, conditions)};
    trial.verdict = part_.judge(input, trial.run);
    return trial;
  }

  /// Takes stretches of tokens out for as long as the input keeps its first fault, or shows one
  /// that is nearer to the mistake: first halves, and at last single tokens, until none can go
  /// (Zeller and Hildebrandt's delta debugging).
  Trial shorten(const Trial& failure) {
    Trial best = failure;
    const Words& tokens = best.input.tokens;
    std::set<Words> tried;
    int runs_left = kShorteningRuns;
    const auto can_drop = [&](std::size_t begin, std::size_t length) {
      TestInput shorter = best.input;
      const auto first = shorter.tokens.begin() + static_cast<std::ptrdiff_t>(begin);
      shorter.tokens.erase(first, first + static_cast<std::ptrdiff_t>(length));
      if (runs_left <= 0 || !tried.insert(shorter.tokens).second || !part_.is_fair(shorter)) {
        return false;
      }
      const Trial& trial = trials_.emplace_back(attempt(shorter, conditions_after(failure)));
      runs_left -= trial.run.is_endless ? kCostOfEndlessRun : 1;
      const bool is_better =
          trial.failed() && tells_more(trial, best) &&
          (trial.verdict.kind == best.verdict.kind || is_nearer(trial.verdict, best.verdict));
      if (is_better) best = trial;
      return is_better;
    };

    for (std::size_t before = 0; before != tokens.size();) {
      before = tokens.size();
      for (std::size_t length = (before + 1) / 2; length > 0; length /= 2) {
        for (std::size_t begin = 0; begin + length <= tokens.size();) {
          if (!can_drop(begin, length)) begin += length;
        }
      }
    }
    // A run may have failed only from our impatience.
    const bool is_in_doubt = best.run.is_endless && tokens.size() < failure.input.tokens.size();
    return is_in_doubt && !attempt(best.input).failed() ? failure : best;
  }

  std::string explain(const Trial& failure) {
    const auto& [input, run, verdict] = failure;
    std::string text = concat("\nThe shortest input that fails, with ", constants_of(input), ":\n");
    for (const std::string& line : split(part_.show(input))) text += concat("    ", line, "\n");
    text += both_outputs(verdict);
    if (std::count(verdict.faults.begin(), verdict.faults.end(), run.breakdown) > 0) {
      text += concat("\nThen ", run.breakdown, ".\n", listing(run.err));
    }

    Conditions with_zeros = conditions_after(failure);
    with_zeros.fill_byte = 0;
    const bool is_right_with_zeros = !attempt(input, with_zeros).failed();
    const std::string mistake =
        is_right_with_zeros ? std::string(kNeverSet) : part_.likely_mistake(failure, trials_);
    if (!mistake.empty()) text += concat("\nLikely mistake: ", mistake, ".\n");
    if (!program_.warnings().empty()) {
      text += "\nThe compiler warned:\n" + listing(joined(program_.warnings(), "\n"));
    }
    return concat(text, "\nTo see the right steps:\n    ", part_.explaining_command(input), "\n");
  }

  std::string constants_of(const TestInput& input) const {
    Words settings = part_.recipe().constants;
    for (std::size_t i = 0; i < settings.size(); ++i) {
      settings[i] += concat("=", input.constants[i]);
    }
    return joined(settings, " ");
  }

  const Part& part_;
  Program& program_;
  std::vector<Trial> trials_;
  std::vector<Mark> marks_;
  std::map<std::size_t, Trial> failures_;  ///< A case's first, by the place of its mark.
};

}  // namespace

std::vector<Case> select_cases(const Part& part, const Words& names) {
  std::vector<Case> all = part.cases();
  if (names.empty()) return all;
  std::vector<Case> chosen;
  for (const std::string& name : names) {
    const auto found =
        std::find_if(all.begin(), all.end(), [&](const Case& each) { return each.name == name; });
    if (found == all.end()) throw common::UsageError("there is no case " + common::quote(name));
    chosen.push_back(*found);
  }
  return chosen;
}

bool check(const Part& part, Program& program, const std::vector<Case>& cases, std::ostream& out,
           std::vector<Mark>* marks) {
  Checker checker(part, program);
  bool is_right = false;
  std::string build_failure;
  try {
    for (const Case& each : cases) checker.run(each, out);
    is_right = checker.conclude(out);
  } catch (const BuildFailure& failure) {
    build_failure = describe(failure);
    out << build_failure;
  }
  if (marks != nullptr) {
    checker.explain_each();
    // Code that is compiled for each set of constants may have passed some cases by now.
    *marks = all_failed(cases, build_failure);
    std::copy(checker.marks().begin(), checker.marks().end(), marks->begin());
  }
  return is_right;
}

}  // namespace checker
