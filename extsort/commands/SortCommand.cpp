#include "extsort/commands/SortCommand.hpp"

#include <ostream>

#include "common/cli/Progress.hpp"
#include "common/system/Resources.hpp"
#include "common/text/Gunzip.hpp"
#include "extsort/commands/SortOptions.hpp"
#include "extsort/files/SortedFiles.hpp"

namespace extsort::files {
namespace {

/// Finds, before any work, what would go wrong with a file.
void check_input(const common::Context& context, const SortOptions& options,
                 const std::string& path) {
  if (path == "-") {
    context.hint_if_input_is_typed();
  } else if (!context.files.exists(path)) {
    context.files.open_input(path);
  }
  const std::string& output = options.spill.output_path;
  if (options.keeps_bytes && context.files.is_same_file(path, output)) {
    std::string start(common::kGzipSignature.size(), '\0');
    context.files.open(output, common::OpenMode::kRead)->read_fully(start);
    if (start == common::kGzipSignature) {
      throw common::UsageError(
          output +
          " is gzip, and sorting its bytes in place would destroy it; unpack it with gzip -d");
    }
  }
}

}  // namespace

int run_sort(const common::Context& context, common::Arguments arguments) {
  SortOptions options(context, arguments);
  const std::vector<std::string>& paths = options.paths;
  for (const std::string& path : paths) check_input(context, options, path);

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
