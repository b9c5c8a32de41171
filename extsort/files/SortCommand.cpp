#include "extsort/files/SortCommand.hpp"

#include <ostream>

#include "common/cli/Progress.hpp"
#include "common/system/Resources.hpp"
#include "extsort/files/SortOptions.hpp"
#include "extsort/files/SortedFiles.hpp"

namespace extsort::files {

int run_sort(const common::Context& context, common::Arguments arguments) {
  SortOptions options(context, arguments);
  const std::vector<std::string>& paths = options.paths;
  // A mistyped last name should not wait for the files before it to be read.
  for (const std::string& path : paths) {
    if (path != "-" && !context.files.exists(path)) context.files.open_input(path);
  }

  common::Progress progress(context);
  common::Workspace& workspace = options.spill.workspace;
  workspace.progress = progress.sink();
  SortStats stats;
  std::optional<Disorder> disorder;
  if (options.mode == SortOptions::Mode::kSort || options.mode == SortOptions::Mode::kMerge) {
    const std::unique_ptr<common::File> output = options.spill.open_output();
    if (output->is_terminal()) {
      workspace.progress = [&](std::string_view phase, std::uint64_t done, std::uint64_t total) {
        if (phase == kOutputPhase) progress.stop();
        progress.update(phase, done, total);
      };
    }
    stats =
        options.mode == SortOptions::Mode::kSort
            ? sort_files(paths, *options.format, workspace, *output)
            : merge_files(paths, *options.format, workspace, *output, context.text_options().note);
    output->publish();
  } else {
    disorder = check_file(paths[0], *options.format, workspace, stats);
  }
  progress.stop();

  if (disorder && options.mode == SortOptions::Mode::kCheck) {
    context.err << "sort: " << paths[0] << ':' << disorder->line << ": disorder: " << disorder->text
                << options.format->terminator() << std::flush;
  }
  if (options.spill.stats) {
    context.stat("records", stats.records);
    context.stat("runs", stats.runs);
    context.stat("passes", stats.passes);
    context.stat("spilled_bytes", stats.spilled_bytes);
    context.stat("peak_rss_bytes", common::peak_rss_bytes());
  }
  return disorder ? 1 : 0;
}

}  // namespace extsort::files
