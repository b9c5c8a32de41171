#pragma once

#include "common/cli/Command.hpp"

namespace ghj::paged {

int run_paged(const common::Context& context, common::Arguments arguments);

inline constexpr common::Command kPagedCommand{
    "paged", "block nested loop, sort-merge and hash join on a page file", run_paged,
    common::kToolErrorStatus};

}  // namespace ghj::paged
