#pragma once

#include "common/cli/Command.hpp"

namespace extsort {

/// `externalMergeSort.exe` without a subcommand: the external merge sort prompt.
int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands);

}  // namespace extsort
