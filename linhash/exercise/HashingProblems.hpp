#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/exercise/Problem.hpp"
#include "common/keys/Random.hpp"
#include "linhash/constants.hpp"

// Problems in which keys are inserted into an empty index. Each function gives nothing if its
// problem lacks the event named, or grows too large to draw.

namespace linhash {

struct HashingPlan {
  Config config;  ///< With `hash_bits`, if the keys are words, or numbers read from the left.
  bool binary_keys = false;
  bool asks_stats = false;      ///< For the size, the load and the pages that a search reads.
  bool needs_overflow = false;  ///< The index must end with an overflow page.
};

struct HashingProblem {
  common::Problem problem;
  std::vector<std::string> tokens;  ///< The keys, as the prompt takes them.
};

/// Throws common::UsageError if there are too many buckets or bits for such a problem.
void check_workable_by_hand(const Config& config);

/// A split moves a key out of a bucket that did not overflow.
std::optional<HashingProblem> draw_linear_problem(common::Random& random, const HashingPlan& plan);
/// The directory doubles.
std::optional<HashingProblem> draw_extendible_problem(common::Random& random,
                                                      const HashingPlan& plan);
/// A bucket overflows.
std::optional<HashingProblem> draw_static_problem(common::Random& random, const HashingPlan& plan);

/// The shortest decimal form that reads back as `load`.
std::string load_text(double load);

}  // namespace linhash
