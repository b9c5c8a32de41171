#pragma once

#include <optional>

#include "common/exercise/Problem.hpp"
#include "common/keys/Random.hpp"
#include "ghj/Config.hpp"
#include "ghj/exercise/Relations.hpp"

// Problems in which a join is worked record by record, under Hash::kMod.

namespace ghj {

struct JoinProblem {
  common::Problem problem;
  Relations relations;
};

/// Throws common::UsageError if pages or memory are too large for such a problem.
void check_workable_by_hand(const Config& config);

/// Gives nothing if a page of the hash table overflows: the course assumes that none does.
std::optional<JoinProblem> draw_grace_problem(common::Random& random, const Config& config,
                                              bool asks_ios);
JoinProblem draw_nested_loop_problem(common::Random& random, const Config& config, bool asks_ios);
JoinProblem draw_sort_merge_problem(common::Random& random, const Config& config, bool asks_ios);

}  // namespace ghj
