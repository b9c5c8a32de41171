#pragma once

#include <string>

#include "common/cli/OptionParser.hpp"
#include "common/table/TableReader.hpp"

// The options of the commands that read tables.

namespace common {

/// One byte, or `\t`, `tab` or `\0`. Throws UsageError.
char parse_separator(const std::string& text);

/// Adds `--no-header`, `--skip`, `--ragged` and `--encoding`.
void add_table_options(OptionParser& parser, TableOptions& table);

/// Adds `-t` for a command that reads only tables.
void add_separator_option(OptionParser& parser, TableOptions& table);

/// Throws UsageError for a byte that cannot separate the fields of a table.
char check_table_separator(char separator);

}  // namespace common
