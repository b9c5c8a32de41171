#pragma once

#include "common/cli/Command.hpp"

// The verbs of `linhash.exe index`.

namespace linhash::index {

/// Ends the message of a DamageError.
inline constexpr const char* kSalvageAdvice =
    "; linhash.exe index scan --salvage prints what is left";

// On entries.
int run_insert(const common::Context& context, common::Arguments arguments);
int run_get(const common::Context& context, common::Arguments arguments);
int run_remove(const common::Context& context, common::Arguments arguments);
int run_scan(const common::Context& context, common::Arguments arguments);

// On the index as a whole.
int run_create(const common::Context& context, common::Arguments arguments);
int run_print(const common::Context& context, common::Arguments arguments);
int run_stats(const common::Context& context, common::Arguments arguments);
int run_check(const common::Context& context, common::Arguments arguments);
int run_compact(const common::Context& context, common::Arguments arguments);
int run_drop(const common::Context& context, common::Arguments arguments);
int run_workload(const common::Context& context, common::Arguments arguments);

}  // namespace linhash::index
