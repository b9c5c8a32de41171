#include "common/cli/FileOptions.hpp"

#include <algorithm>
#include <limits>

#include "common/system/Resources.hpp"

namespace common {

char parse_separator(const std::string& text) {
  if (text == "\\t" || text == "tab") return '\t';
  if (text == "\\0") return '\0';
  if (text.size() != 1) throw UsageError(quote(text) + " is not a single byte, or \\t for a tab");
  return text[0];
}

char check_table_separator(char separator) {
  if (separator == '"' || separator == '\n' || separator == '\r' || (separator & 0x80) != 0) {
    throw UsageError("a table's separator must be ASCII, and not a quote or a line end");
  }
  return separator;
}

void add_separator_option(OptionParser& parser, TableOptions& table) {
  parser.add("-t, --field-separator CHAR", "what separates fields (default: detected)",
             [&table](const std::string& value) {
               table.separator = check_table_separator(parse_separator(value));
             });
}

void add_table_options(OptionParser& parser, TableOptions& table) {
  parser.add_flag("--no-header", "the first row is data; columns go by number", table.no_header);
  parser.add_integer("--skip N", "skip the first N lines of each table", table.skip_lines, 0,
                     std::numeric_limits<std::int64_t>::max());
  parser.add_flag("--ragged", "pad short rows with empty fields", table.ragged);
  parser.add_encoding(table.text);
}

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
