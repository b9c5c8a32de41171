#pragma once

#include "common/cli/Command.hpp"

namespace ghj {

/// `GHJ` without a subcommand: joins two relation files on the emulated disk.
int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands);

}  // namespace ghj
