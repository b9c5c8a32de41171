#pragma once

#include <cstdint>
#include <optional>

#include "common/cost/SortCost.hpp"
#include "common/exercise/Problem.hpp"
#include "common/keys/Random.hpp"
#include "extsort/constants.hpp"

namespace extsort {

/// What a problem on the I/Os of a sort is to be like.
struct SortCostPlan {
  Pass0 pass0 = Pass0::kPages;
  std::uint64_t buffers = 0;           ///< 0 to draw them.
  std::uint64_t fan_in = 0;            ///< 0 for B - 1.
  std::uint64_t records_per_page = 0;  ///< Unless 0, the file's size is given in records.
};

struct SortCostProblem {
  common::Problem problem;
  common::SortModel model;
  std::uint64_t records = 0;  ///< If the plan asks for them.
};

/// Gives nothing unless the first pass that makes runs of several pages ends with a shorter one.
/// Throws common::UsageError if the plan has too many buffers.
std::optional<SortCostProblem> draw_sort_cost_problem(common::Random& random,
                                                      const SortCostPlan& plan);

}  // namespace extsort
