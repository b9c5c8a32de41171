#pragma once

#include <memory>

#include "common/cli/Command.hpp"
#include "common/io/File.hpp"

namespace common {

/// What the user types at `terminal`, a line at a time, each asked for with ">" on standard
/// error. With libedit the line can be edited, and earlier ones recalled. Ctrl-C drops the
/// line; while the caller is busy with one, a second Ctrl-C ends the program.
std::unique_ptr<Source> edit_lines(const Context& context, std::unique_ptr<File> terminal);

}  // namespace common
