#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "common/cli/Command.hpp"
#include "common/exercise/Problem.hpp"
#include "common/keys/Random.hpp"
#include "common/trace/Trace.hpp"

namespace common {

/// A problem, and the command that solves it.
struct Exercise {
  Problem problem;
  std::string command;  ///< For a shell. It prints the result and the steps.
  /// Does what the command does, in this process, but traced as it is told and printing to the
  /// stream. Null if the problem has no data for a course program to run on.
  std::function<void(const Context&, const TraceOptions&, std::ostream&)> run;
};

/// What a part supplies: one kind of problem, under the options given.
struct ExerciseSource {
  std::string title;  ///< "Linear hashing"
  std::string event;  ///< What each problem teaches: "a directory that doubles".
  /// Makes one attempt. It gives nothing if the problem lacks the event, or is too long to work.
  std::function<std::optional<Exercise>(Random&)> draw;
};

/// `count` different problems, by rejection sampling. A larger `count` only adds problems at the
/// end, and the hardness depends on `source` alone, so the sets of all seeds are equally hard.
/// Throws UsageError if it finds too few.
std::vector<Exercise> draw_problem_set(const ExerciseSource& source, std::uint64_t seed,
                                       std::size_t count);

}  // namespace common
