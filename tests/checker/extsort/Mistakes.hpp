#pragma once

#include <vector>

#include "extsort/constants.hpp"
#include "tests/checker/engine/PromptPart.hpp"

namespace checker {

extsort::Config config_of(const Input& input);

std::vector<Mistake> sorting_mistakes();

}  // namespace checker
