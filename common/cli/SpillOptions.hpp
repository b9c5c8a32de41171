#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/cli/OptionParser.hpp"
#include "common/io/Workspace.hpp"
#include "common/table/FormattedOutput.hpp"

namespace common {

/// What --help says of `-S`, whose default is `usual`.
std::string memory_help(std::string_view usual);

/// Adds `-T`.
void add_temporary_directory_option(OptionParser& parser, Workspace& workspace);

/// The options of the commands that spill: `-o` and `--output-separator`, `-S`, `-T`, `--parallel`
/// and `--stats`.
class SpillOptions {
 public:
  /// The group under which --help lists -T, --parallel and --stats.
  static constexpr std::string_view kSubject = "large files";

  explicit SpillOptions(const Context& context);
  void add_to(OptionParser& parser);

  /// The `-o` file, to be published when it is complete, or standard output. If it is to be
  /// compressed, the memory for that leaves `workspace`.
  FormattedOutput open_output(OutputOptions options);

  /// Whether a thread and a buffer can be spared for TextOptions::decompresses_ahead.
  bool may_decompress_ahead() const {
    return workspace.threads > 1 && workspace.budget_bytes >= kMinBudgetToDecompressAheadBytes;
  }

  Workspace workspace;
  std::string output_path;
  std::optional<char> output_separator;
  bool stats = false;
  bool takes_one_output = false;  ///< Two different -o are an error; otherwise the last counts.

 private:
  static constexpr std::size_t kMinBudgetToDecompressAheadBytes = 8 << 20;

  const Context& context_;
};

}  // namespace common
