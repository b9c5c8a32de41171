#pragma once

#include <vector>

#include "extsort/constants.hpp"
#include "tests/checker/engine/PromptPart.hpp"

namespace checker {

extsort::Config config_of(const TestInput& input);

std::vector<Mistake> sorting_mistakes();

}  // namespace checker
