#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/cli/OptionParser.hpp"
#include "common/table/detect/TableOptions.hpp"
#include "common/table/parse/TableFormat.hpp"

// The options of the commands that read tables.

namespace common {

/// One byte, or `\t`, `tab` or `\0`. Throws UsageError.
char parse_separator(const std::string& text);

/// Takes the value of `-t` for a table: also "whitespace", or a byte and a space. Throws
/// UsageError.
void set_table_separator(TableOptions& table, const std::string& text);

/// Adds `-t` for a command that reads only tables.
void add_separator_option(OptionParser& parser, TableOptions& table);

/// Adds the other options that say how a table was saved, and `--match-empty`.
void add_table_options(OptionParser& parser, TableOptions& table);

/// Adds `-t` and those others for two tables, but not `--match-empty`. Each also has a `--left-`
/// and a `--right-` form, which outranks it.
void add_table_options(OptionParser& parser, TableOptions& left, TableOptions& right);

void add_keep_format_option(OptionParser& parser, bool& keep_format);

/// Throws for a file among `paths` that cannot be read, before any other is waited for. It keeps
/// none open.
void check_readable(FileSystem& files, const std::vector<std::string>& paths);

/// The lines of `--stats` that say how a table was saved, once it has been read.
void print_table_format(const Context& context, const TableFormat& format,
                        std::string_view prefix = "");

}  // namespace common
