#pragma once

#include <memory>
#include <string>

#include "common/cli/OptionParser.hpp"
#include "common/io/SpillFile.hpp"

namespace common {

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
