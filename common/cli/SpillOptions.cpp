#include "common/cli/SpillOptions.hpp"

#include <algorithm>

#include "common/cli/FileOptions.hpp"
#include "common/compression/Compressor.hpp"
#include "common/io/Paths.hpp"
#include "common/system/Resources.hpp"

namespace common {
namespace {

bool names_workbook(std::string_view path) {
  return has_extension(path, ".xlsx") || has_extension(path, ".xls") || has_extension(path, ".ods");
}

}  // namespace

std::string memory_help(std::string_view usual) {
  return "memory to use, such as 256M; a bare number is KiB (default: " + std::string(usual) + ")";
}

void add_temporary_directory_option(OptionParser& parser, Workspace& workspace) {
  parser.add_text("-T, --temporary-directory DIR",
                  "where to spill (default: $TMPDIR, /tmp or\n/var/tmp)",
                  workspace.temporary_directory);
}

SpillOptions::SpillOptions(const Context& context)
    : workspace(context.default_workspace()), context_(context) {}

void SpillOptions::add_to(OptionParser& parser) {
  parser.add("-o, --output FILE", "write to FILE, whole or not at all",
             [this](const std::string& path) {
               if (path.empty()) throw UsageError("the value is empty");
               if (takes_one_output && !output_path.empty() && path != output_path) {
                 throw UsageError("two different output files are given");
               }
               output_path = path;
             });
  parser.add("-S, --buffer-size SIZE", memory_help("a quarter of memory, at most 2G"),
             [this](const std::string& value) {
               workspace.budget_bytes = std::clamp<std::uint64_t>(
                   parse_memory_size(value), kMinBudgetBytes, largest_memory_budget());
             });
  parser.group("tables", [&] {
    parser.since(3, [&] {
      parser.add("--output-separator CHAR", "what separates the output's fields, such as tab",
                 [this](const std::string& value) {
                   TableOptions table;
                   set_table_separator(table, {parse_separator(value)});
                   output_separator = table.separator;
                 });
    });
  });
  parser.group(kSubject, [&] {
    add_temporary_directory_option(parser, workspace);
    parser.add("--parallel N", "threads to use (default: one for each core)",
               [this](const std::string& value) {
                 workspace.threads = std::min<std::uint64_t>(parse_count(value, 1), 1 << 16);
               });
    parser.add_flag("--stats", "print statistics on standard error", stats);
  });
}

FormattedOutput SpillOptions::open_output(OutputOptions options) {
  if (names_workbook(output_path)) {
    context_.note(output_path +
                  " gets plain text, not a workbook; a name that ends in .csv suits it");
  }
  options.path = output_path;
  options.separator = output_separator;
  options.note = context_.text_options().note;
  options.compressor_bytes = compressor_share_bytes(output_path, workspace);
  workspace.budget_bytes -= options.compressor_bytes;
  const bool is_standard = output_path.empty() || output_path == "-";
  return {is_standard ? workspace.files.standard_output() : context_.create_output(output_path),
          workspace, std::move(options)};
}

}  // namespace common
