#pragma once

#include "common/cli/Command.hpp"

namespace ghj::tables {

int run_join(const common::Context& context, common::Arguments arguments);

inline constexpr common::Command kJoinCommand = {"join", "join two CSV tables of any size",
                                                 run_join, common::kToolErrorStatus};

}  // namespace ghj::tables
