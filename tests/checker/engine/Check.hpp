#pragma once

#include <iosfwd>

#include "tests/checker/engine/Part.hpp"
#include "tests/checker/engine/Program.hpp"

namespace checker {

/// Runs the named cases, or all if none is named, and writes a line for each. If any fails, it
/// goes on to show the shortest failing input that it can find, both outputs, and the likely
/// mistake. Returns whether all is right.
bool check(const Part& part, Program& program, const Words& case_names, std::ostream& out);

}  // namespace checker
