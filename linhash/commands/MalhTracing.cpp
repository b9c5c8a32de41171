#include "linhash/commands/MalhTracing.hpp"

#include <vector>

#include "common/io/Paths.hpp"
#include "linhash/malh/Relation.hpp"

namespace linhash::malh {

common::Trace start_trace(StoreCommand& command, const common::TraceOptions& options,
                          const std::string& relation) {
  // Trace knows only the files that exist, and a journal comes and goes.
  const std::string page = common::follow_symlinks(options.html_path);
  for (const char* ending : {".info", ".data", ".ovflow", ".journal"}) {
    if (!page.ends_with(ending)) continue;
    throw common::UsageError("--html " + options.html_path +
                             " could overwrite a relation's file; name the page to write, such as "
                             "run.html");
  }
  std::vector<std::string> inputs = Relation::paths_of(relation);
  inputs.emplace_back("-");
  if (options.explain) command.progress.stop();
  return {command.context, options, inputs};
}

}  // namespace linhash::malh
