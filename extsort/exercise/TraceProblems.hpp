#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/exercise/Problem.hpp"
#include "common/keys/Random.hpp"
#include "extsort/constants.hpp"

namespace extsort {

/// What a problem in which values are sorted pass by pass is to be like.
struct SortPlan {
  Config config;
  bool has_words = false;  ///< In place of numbers.
  bool asks_ios = false;
};

struct SortProblem {
  common::Problem problem;
  std::vector<std::string> values;
};

/// Gives nothing unless the first pass that makes runs of several pages ends with a shorter one.
/// Throws common::UsageError if that takes too many values to sort by hand.
std::optional<SortProblem> draw_sort_problem(common::Random& random, const SortPlan& plan);

}  // namespace extsort
