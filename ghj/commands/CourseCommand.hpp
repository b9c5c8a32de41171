#pragma once

#include <iosfwd>
#include <span>

#include "common/cli/Command.hpp"
#include "common/trace/Trace.hpp"
#include "ghj/Disk.hpp"
#include "ghj/Mem.hpp"
#include "ghj/commands/CourseOptions.hpp"

namespace ghj {

/// `GHJ` without a subcommand: joins two relation files on the emulated disk.
int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands);

/// What it does once the relations are on `disk`. Statistics go to `context.err`.
void join_and_print(const common::Context& context, const CourseOptions& options, Disk& disk,
                    Mem& mem, PageRange left_rel, PageRange right_rel, common::Trace& trace,
                    std::ostream& out);

}  // namespace ghj
