#pragma once

#include <functional>
#include <string_view>

#include "common/cli/OptionParser.hpp"
#include "common/cli/Progress.hpp"
#include "common/storage/StoreWorkspace.hpp"
#include "common/text/LineReader.hpp"
#include "linhash/batching/SpooledOutput.hpp"

namespace linhash {

/// What the verbs of `index` and `malh` start from: a parser with --cache and -T, and the workspace
/// that those make.
struct StoreCommand {
  StoreCommand(const common::Context& context, const common::OptionParser::Help& help,
               std::string_view cache_default = "a quarter of memory, at most 2G");

  /// Runs `body` as SpooledOutput::run does. Progress is not shown among results on a terminal.
  void write_results(const std::function<void(batching::SpooledOutput&)>& body);

  /// Calls `visit` with each line of standard input. An InputError from it gains the line's number.
  template <typename Visit>
  void read_lines(Visit visit) {
    context.hint_if_input_is_typed();
    common::LineReader lines(workspace.files.standard_input(), text);
    while (const auto line = lines.next_line()) {
      try {
        visit(*line);
      } catch (const common::InputError& error) {
        throw lines.error(error.what());
      }
      if (lines.line_number() % 4096 == 0) progress.update("lines read", lines.line_number(), 0);
    }
  }
  bool input_is_terminal() const { return workspace.files.standard_input()->is_terminal(); }

  const common::Context& context;
  common::OptionParser parser;
  common::Progress progress;
  common::StoreWorkspace workspace;
  common::TextOptions text;
};

}  // namespace linhash
