#pragma once

// An input of the join: its constants are RECORDS_PER_PAGE and MEM_SIZE_IN_PAGE, and its tokens
// "L KEY DATA" and "R KEY DATA".

#include <string>
#include <vector>

#include "ghj/Config.hpp"
#include "ghj/Record.hpp"
#include "tests/checker/engine/Part.hpp"

namespace checker {

/// What is judged, in order: the records of the partitions, the pairs of the result, and then how
/// pages are filled, moved and used.
enum JoinStage { kPartitions, kPairs, kPages };

using Records = std::vector<ghj::Record>;

ghj::Config config_of(const TestInput& input);

/// Of "KEY DATA".
ghj::Record record_of(const std::string& line, const ghj::Config& config);

/// `side` is 'L' or 'R'.
Records relation_of(const TestInput& input, char side);

/// The handout's promise: no hash page overflows if the relation with fewer records is built on.
bool smaller_relation_fits(const TestInput& input);

/// Some in which only the early stages are judged; then the golden cases that the course's program
/// could run, the smallest first; then some that tempt a join to build on the wrong relation. Each
/// is tried both ways round.
std::vector<Case> join_cases();

}  // namespace checker
