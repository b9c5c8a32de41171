#pragma once

#include "common/cli/Command.hpp"

namespace linhash::malh {

// MalhInsert.cpp
int run_insert(const common::Context& context, common::Arguments arguments);

// MalhReports.cpp
int run_select(const common::Context& context, common::Arguments arguments);
int run_query(const common::Context& context, common::Arguments arguments);
int run_stats(const common::Context& context, common::Arguments arguments);
int run_dump(const common::Context& context, common::Arguments arguments);

}  // namespace linhash::malh
