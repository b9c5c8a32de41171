#pragma once

#include "common/cli/Command.hpp"

namespace linhash {

/// `linhash.exe` without a subcommand: the linear hashing prompt.
int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands);

}  // namespace linhash
