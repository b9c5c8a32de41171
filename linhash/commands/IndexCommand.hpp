#pragma once

#include "common/cli/Command.hpp"

namespace linhash::index {

int run_index(const common::Context& context, common::Arguments arguments);

inline constexpr common::Command kIndexCommand{
    "index", "a key-value file with linear, extendible or static hashing", run_index,
    common::kToolErrorStatus};

}  // namespace linhash::index
