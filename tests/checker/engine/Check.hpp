#pragma once

#include <iosfwd>
#include <vector>

#include "tests/checker/engine/Part.hpp"
#include "tests/checker/engine/Program.hpp"
#include "tests/checker/engine/Results.hpp"

namespace checker {

/// The named cases, or all if none is named. Throws common::UsageError for an unknown name.
std::vector<Case> select_cases(const Part& part, const Words& names);

/// Runs the cases, and writes a line for each. If any fails, it goes on to show the shortest input
/// that it can find for the first fault, both outputs, and the likely mistake. With `marks`, it
/// explains every failure in that way there. Returns whether all is right.
bool check(const Part& part, Program& program, const std::vector<Case>& cases, std::ostream& out,
           std::vector<Mark>* marks = nullptr);

}  // namespace checker
