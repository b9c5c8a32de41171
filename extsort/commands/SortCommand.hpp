#pragma once

#include "common/cli/Command.hpp"

namespace extsort::files {

int run_sort(const common::Context& context, common::Arguments arguments);
/// The same for the program run through a link named `sort`, which follows the locale of the
/// environment.
int run_linked_sort(const common::Context& context, common::Arguments arguments);

inline constexpr common::Command kSortCommand = {"sort", "sort lines or CSV tables of any size",
                                                 run_sort, common::kToolErrorStatus};

}  // namespace extsort::files
