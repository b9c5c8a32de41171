#pragma once

#include <vector>

#include "tests/checker/engine/PromptPart.hpp"

namespace checker {

/// Their models print no labels before the buckets.
std::vector<Mistake> hashing_mistakes();

}  // namespace checker
