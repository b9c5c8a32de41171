#include "common/cli/SpillOptions.hpp"

#include <algorithm>

#include "common/system/Resources.hpp"

namespace common {

void add_temporary_directory_option(OptionParser& parser, Workspace& workspace) {
  parser.add_text("-T, --temporary-directory DIR", "where to spill (default: $TMPDIR, or /tmp)",
                  workspace.temporary_directory);
}

SpillOptions::SpillOptions(const Context& context)
    : workspace{.files = context.files,
                .budget_bytes = default_memory_budget(),
                .threads = usable_cores(),
                .temporary_directory = default_temporary_directory()} {}

void SpillOptions::add_to(OptionParser& parser) {
  parser.add_text("-o, --output FILE", "write to FILE, whole or not at all", output_path);
  parser.add("-S, --buffer-size SIZE",
             "memory to use, such as 256M (default: a\nquarter of the machine's, at most 2G)",
             [this](const std::string& value) {
               workspace.budget_bytes = std::clamp<std::uint64_t>(
                   parse_memory_size(value), kMinBudgetBytes, usable_memory_bytes());
             });
  add_temporary_directory_option(parser, workspace);
  parser.add_integer("--parallel N", "threads to use (default: one for each core)",
                     workspace.threads, 1, 1 << 16);
  parser.add_flag("--stats", "print statistics on standard error", stats);
}

std::unique_ptr<File> SpillOptions::open_output() const {
  return output_path.empty() || output_path == "-" ? workspace.files.standard_output()
                                                   : workspace.files.create_output(output_path);
}

}  // namespace common
