#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/cost/JoinCost.hpp"
#include "common/exercise/Problem.hpp"
#include "common/keys/Random.hpp"

namespace ghj {

/// What a problem on the I/Os of a join is to be like.
struct JoinCostPlan {
  /// Of block nested loops, sort-merge, merging in the join and hash.
  std::vector<common::JoinMethod> methods;
  std::uint64_t frames = 0;            ///< 0 to draw them.
  std::uint64_t records_per_page = 0;  ///< Unless 0, the tables' sizes are given in records.
};

struct JoinCostProblem {
  common::Problem problem;
  common::JoinModel model;
};

/// The tables are so large that one pass of partitioning is not enough. Gives nothing unless each
/// ends in a short run and a short block. Throws common::UsageError if the frames are too many.
std::optional<JoinCostProblem> draw_join_cost_problem(common::Random& random,
                                                      const JoinCostPlan& plan);

}  // namespace ghj
