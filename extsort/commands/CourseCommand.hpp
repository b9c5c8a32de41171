#pragma once

#include <iosfwd>
#include <span>
#include <string_view>

#include "common/cli/Command.hpp"
#include "extsort/commands/CourseOptions.hpp"

namespace extsort {

/// `externalMergeSort.exe` without a subcommand: the external merge sort prompt.
int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands);

/// Runs that prompt on `script` in place of standard input, and prints to `out`. Explanations and
/// statistics go to `context.err`. Returns the exit status, and throws if a token is refused.
int run_script(const common::Context& context, const CourseOptions& options,
               std::string_view script, std::ostream& out);

}  // namespace extsort
