#pragma once

#include <vector>

#include "extsort/constants.hpp"
#include "tests/checker/engine/PromptPart.hpp"

namespace checker {

inline constexpr const char* kPassForOnePageAdvice =
    "a single page gets a merge pass. It is sorted after pass 0";
inline constexpr const char* kPassTooManyAdvice =
    "there is one pass too many. The sort ends as soon as groupSize is at least the number of "
    "pages";

extsort::Config config_of(const TestInput& input);

std::vector<Mistake> sorting_mistakes();

}  // namespace checker
