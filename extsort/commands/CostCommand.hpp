#pragma once

#include "common/cli/Command.hpp"

namespace extsort {

int run_cost(const common::Context& context, common::Arguments arguments);

inline constexpr common::Command kCostCommand{"cost", "the passes and I/Os of a sort, by formula",
                                              run_cost, common::kToolErrorStatus};

}  // namespace extsort
