#include "common/exercise/ProblemSet.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"

namespace common {
namespace {

using Hardness = std::vector<std::uint64_t>;

/// A search gives up after so many attempts in a row without success.
constexpr int kMaxAttempts = 10'000;
/// What comes up so often in kMaxAttempts is all but sure to come up in as many from another seed.
constexpr int kUsualOccurrences = 25;

/// The first hardness to come up often, in attempts from a fixed seed.
Hardness usual_hardness(const ExerciseSource& source) {
  Random random(0);
  std::vector<Hardness> seen;
  for (int attempt = 0; attempt < kMaxAttempts; ++attempt) {
    const std::optional<Exercise> exercise = source.draw(random);
    if (!exercise) continue;
    seen.push_back(exercise->problem.hardness);
    if (std::count(seen.begin(), seen.end(), seen.back()) == kUsualOccurrences) return seen.back();
  }
  throw UsageError(concat("a problem must have ", source.event,
                          ", and with these options one that can be worked by hand hardly ever"
                          " does; choose options nearer to the defaults"));
}

}  // namespace

std::vector<Exercise> draw_problem_set(const ExerciseSource& source, std::uint64_t seed,
                                       std::size_t count) {
  const Hardness hardness = usual_hardness(source);
  Random random(seed);
  std::vector<Exercise> exercises;
  std::set<std::string> givens;
  for (int failures = 0; exercises.size() < count;) {
    std::optional<Exercise> exercise = source.draw(random);
    if (exercise && exercise->problem.hardness == hardness &&
        givens.insert(exercise->problem.givens).second) {
      exercises.push_back(std::move(*exercise));
      failures = 0;
    } else if (++failures == kMaxAttempts) {
      throw UsageError(concat("--count ", count, " is too many: these options gave only ",
                              counted(exercises.size(), "different problem"),
                              " of equal difficulty"));
    }
  }
  return exercises;
}

}  // namespace common
