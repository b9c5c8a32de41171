#pragma once

#include "tests/checker/engine/Part.hpp"

namespace checker {

/// Compares what a student's join did with what ours does. The course leaves the
/// order of the pairs free, so outputs cannot be compared as text.
Verdict judge_join(const TestInput& input, const Execution& run);

}  // namespace checker
