#pragma once

#include <memory>
#include <string>

#include "common/cli/OptionParser.hpp"
#include "common/io/SpillFile.hpp"
#include "common/table/TableReader.hpp"

// Options that several commands share.

namespace common {

/// One byte, or `\t`, `tab` or `\0`. Throws UsageError.
char parse_separator(const std::string& text);

/// Adds `--no-header`, `--skip`, `--ragged` and `--encoding`.
void add_table_options(OptionParser& parser, TableOptions& table);

/// Adds `-t` for a command that reads only tables.
void add_separator_option(OptionParser& parser, TableOptions& table);

/// Throws UsageError for a byte that cannot separate the fields of a table.
char check_table_separator(char separator);

/// Adds `-T`.
void add_temporary_directory_option(OptionParser& parser, Workspace& workspace);

/// `-o`, `-S`, `-T`, `--parallel` and `--stats`: the options of the commands that spill.
struct SpillOptions {
  explicit SpillOptions(const Context& context);
  void add_to(OptionParser& parser);

  /// The `-o` file, to be published when it is complete, or standard output.
  std::unique_ptr<File> open_output() const;

  Workspace workspace;
  std::string output_path;
  bool stats = false;
};

}  // namespace common
