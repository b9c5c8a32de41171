#pragma once

#include "common/cli/Command.hpp"

namespace ghj {

int run_exercise(const common::Context& context, common::Arguments arguments);

inline constexpr common::Command kExerciseCommand{"exercise",
                                                  "fresh problems to work by hand, and their key",
                                                  run_exercise, common::kToolErrorStatus};

}  // namespace ghj
