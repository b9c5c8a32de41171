#include "tests/checker/engine/Check.hpp"

#include <cstddef>
#include <ostream>
#include <set>
#include <utility>

namespace checker {
namespace {

/// How many of the failures are shortened, since the shortest at first need not end so.
constexpr std::size_t kShortenedFailures = 3;
/// The runs that shortening one may take. An endless one counts for several.
constexpr int kShorteningRuns = 300;
constexpr int kCostOfEndlessRun = 20;
/// While an endless run is shortened, this is long enough to tell.
constexpr int kImpatientMilliseconds = 60;
constexpr std::size_t kMaxShownLines = 40;

constexpr std::string_view kNeverSet =
    "a member is used before it has a value, since all is right if fresh memory happens to hold "
    "zeros. Give every number and pointer a value in the constructor";

/// The shorter failure tells more, unless it hides a mistake that the other lets us see.
bool tells_more(const Trial& a, const Trial& b) {
  if (a.verdict.is_seen != b.verdict.is_seen) return a.verdict.is_seen;
  return a.input.tokens.size() < b.input.tokens.size();
}

/// For running the input of `failure` again.
Conditions conditions_after(const Trial& failure) {
  return failure.run.is_endless ? Conditions{.milliseconds = kImpatientMilliseconds} : Conditions{};
}

/// Indents the lines of `text`, and points to line `marked`. A long text is cut around that.
void show_lines(std::ostream& out, const std::string& text,
                std::optional<std::size_t> marked = std::nullopt) {
  const Words lines = split(text);
  const std::size_t middle = std::min(marked.value_or(0), lines.size());
  const std::size_t begin = middle < kMaxShownLines ? 0 : middle - kMaxShownLines / 2;
  const std::size_t end = std::min(begin + kMaxShownLines, lines.size());
  if (begin > 0) out << "    ...\n";
  for (std::size_t i = begin; i < end; ++i) {
    out << (i == marked        ? "  ! "
            : lines[i].empty() ? ""
                               : "    ")
        << common::printable(lines[i]) << '\n';
  }
  if (end < lines.size()) out << "    ...\n";
  if (lines.empty()) out << "    (nothing)\n";
}

class Checker {
 public:
  Checker(const Part& part, Program& program, std::ostream& out)
      : part_(part), program_(program), out_(out) {}

  bool check(const std::vector<Case>& cases) {
    std::vector<Trial> failures;
    for (const Case& each : cases) {
      if (std::optional<Trial> failure = check_case(each)) failures.push_back(std::move(*failure));
    }
    if (failures.empty()) {
      out_ << "\nAll " << cases.size() << " cases pass.\n";
      return true;
    }
    explain(shortest_of(failures));
    out_ << '\n' << failures.size() << " of " << cases.size() << " cases fail.\n";
    return false;
  }

 private:
  Trial attempt(const TestInput& input, const Conditions& conditions = {}) {
    Trial trial{input, program_.run(input, conditions)};
    trial.verdict = part_.judge(input, trial.run);
    return trial;
  }

  /// Returns the first failure.
  std::optional<Trial> check_case(const Case& each) {
    std::optional<Trial> failure;
    // The inputs after a failure help to tell one mistake from another.
    for (const TestInput& input : each.inputs) {
      const Trial& trial = trials_.emplace_back(attempt(input));
      if (trial.failed() && !failure) failure = trial;
      if (!trial.run.breakdown.empty()) break;
    }
    if (failure) {
      out_ << "FAIL  " << each.name << failure->input.remark << " (" << constants_of(failure->input)
           << ")\n";
      for (const std::string& fault : failure->verdict.faults) out_ << "      - " << fault << '\n';
    } else {
      out_ << "ok    " << each.name << '\n';
    }
    out_.flush();
    return failure;
  }

  Trial shortest_of(std::vector<Trial> failures) {
    std::stable_sort(failures.begin(), failures.end(), tells_more);
    Trial shortest = shorten(failures.front());
    for (std::size_t i = 1; i < std::min(failures.size(), kShortenedFailures); ++i) {
      shortest = std::min(shortest, shorten(failures[i]), tells_more);
    }
    return shortest;
  }

  /// Takes stretches of tokens out for as long as the input still fails: first halves, and at last
  /// single tokens, until none can go (Zeller and Hildebrandt's delta debugging).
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
      const bool is_better = trial.failed() && tells_more(trial, best);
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

  void explain(const Trial& failure) {
    const auto& [input, run, verdict] = failure;
    out_ << "\nThe shortest input that fails, with " << constants_of(input) << ":\n";
    for (const std::string& line : split(part_.show(input))) out_ << "    " << line << '\n';
    out_ << "\nThe right output:\n";
    show_lines(out_, verdict.right_output, verdict.first_wrong_line);
    out_ << "\nYour output:\n";
    show_lines(out_, verdict.output, verdict.first_wrong_line);
    if (!run.breakdown.empty()) {
      out_ << "\nThen " << run.breakdown << ".\n";
      if (!run.err.empty()) show_lines(out_, run.err);
    }

    Conditions with_zeros = conditions_after(failure);
    with_zeros.fill_byte = 0;
    const bool is_right_with_zeros = !attempt(input, with_zeros).failed();
    const std::string mistake =
        is_right_with_zeros ? std::string(kNeverSet) : part_.likely_mistake(failure, trials_);
    if (!mistake.empty()) out_ << "\nLikely mistake: " << mistake << ".\n";
    if (!program_.warnings().empty()) {
      out_ << "\nThe compiler warned:\n";
      show_lines(out_, joined(program_.warnings(), "\n"));
    }
    out_ << "\nTo see the right steps:\n    " << part_.explaining_command(input) << '\n';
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
  std::ostream& out_;
  std::vector<Trial> trials_;
};

std::vector<Case> select_cases(const std::vector<Case>& all, const Words& names) {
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

}  // namespace

bool check(const Part& part, Program& program, const Words& case_names, std::ostream& out) {
  try {
    return Checker(part, program, out).check(select_cases(part.cases(), case_names));
  } catch (const BuildFailure& failure) {
    const Words lines = split(failure.messages);
    for (std::size_t i = 0; i < std::min(lines.size(), kMaxShownLines); ++i) {
      out << common::escape_controls(lines[i]) << '\n';
    }
    out << (lines.size() > kMaxShownLines ? "...\n\n" : "\n") << failure.explanation << '\n';
    return false;
  }
}

}  // namespace checker
