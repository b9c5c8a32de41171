#pragma once

#include <string>
#include <vector>

#include "common/cli/Command.hpp"
#include "common/exercise/ProblemSet.hpp"

// A set of problems, and its key, in Markdown. Each problem is complete under its own heading.

namespace common {

std::string problem_sheets(const std::string& title, const std::vector<Exercise>& exercises);

/// Runs each exercise, for its result and its steps.
std::string answer_key(const Context& context, const std::string& title,
                       const std::vector<Exercise>& exercises);

}  // namespace common
