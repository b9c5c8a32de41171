#include "common/cli/FileOptions.hpp"

#include <limits>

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

}  // namespace common
