#include "linhash/commands/StoreCommand.hpp"

#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include "common/cli/SpillOptions.hpp"
#include "common/system/Resources.hpp"

namespace linhash {
namespace {

/// A command may open its store several times. Only a wait is worth a note each time.
common::NoteSink without_repeats(const common::Context& context) {
  return [&context, last = std::make_shared<std::string>()](const std::string& note) {
    if (note.starts_with("waiting") || std::exchange(*last, note) != note) context.note(note);
  };
}

}  // namespace

StoreCommand::StoreCommand(const common::Context& context, const common::OptionParser::Help& help,
                           std::string_view cache_default)
    : context(context),
      parser(help),
      progress(context),
      workspace{context.default_workspace(), without_repeats(context)},
      text(context.text_options()) {
  workspace.progress = progress.sink();
  parser.add("--cache SIZE", common::memory_help(cache_default), [this](const std::string& value) {
    workspace.budget_bytes =
        std::min(common::parse_memory_size(value), common::usable_memory_bytes() / 2);
  });
  parser.since(2, [this] { parser.add_alias("-S, --buffer-size SIZE"); });
  common::add_temporary_directory_option(parser, workspace);
}

void StoreCommand::write_results(const std::function<void(batching::SpooledOutput&)>& body) {
  if (workspace.files.standard_output()->is_terminal()) progress.stop();
  batching::SpooledOutput::run(workspace, body);
}

}  // namespace linhash
