#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/cli/Command.hpp"
#include "common/cli/OptionParser.hpp"
#include "common/exercise/ProblemSet.hpp"
#include "common/trace/Trace.hpp"

// What the three `exercise` commands share.

namespace common {

enum class ProblemKind { kTrace, kCost };

struct ExerciseOptions {
  std::optional<std::uint64_t> seed;
  std::size_t count = 1;
  ProblemKind kind = ProblemKind::kTrace;
  std::string answers_path;
  TraceOptions page{.practice = true};

  void add_to(OptionParser& parser);
};

/// For an option of the course program that cannot shape a problem: giving it is an error that
/// states `reason`, and the help leaves it out.
void refuse_option(OptionParser& parser, std::string_view declaration, const std::string& reason);

/// Draws the problems, writes the page and the key, and only then prints the problems.
void write_exercises(const Context& context, const ExerciseOptions& options,
                     const ExerciseSource& source);

}  // namespace common
