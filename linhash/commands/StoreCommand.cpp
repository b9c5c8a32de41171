#include "linhash/commands/StoreCommand.hpp"

#include <algorithm>

#include "common/cli/SpillOptions.hpp"
#include "common/system/Resources.hpp"

namespace linhash {

StoreCommand::StoreCommand(const common::Context& context, const common::OptionParser::Help& help,
                           std::string_view cache_default)
    : context(context),
      parser(help),
      progress(context),
      workspace{context.default_workspace(), context.text_options().note},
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
