#pragma once

#include "common/cli/Command.hpp"

namespace ghj {

int run_cost(const common::Context& context, common::Arguments arguments);

inline constexpr common::Command kCostCommand{"cost", "the I/Os of each join algorithm, by formula",
                                              run_cost, common::kToolErrorStatus};

}  // namespace ghj
