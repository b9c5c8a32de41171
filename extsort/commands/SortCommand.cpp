#include "extsort/commands/SortCommand.hpp"

#include <algorithm>
#include <ostream>

#include "common/cli/FileOptions.hpp"
#include "common/cli/Progress.hpp"
#include "common/system/Resources.hpp"
#include "extsort/commands/SortOptions.hpp"
#include "extsort/files/SortedFiles.hpp"

namespace extsort::files {
namespace {

int run_with(const common::Context& context, SortOptions options) {
  const std::vector<std::string>& paths = options.paths;
  common::check_readable(context.files, paths);
  options.review.create_files(paths, options.spill.output_path);
  if (std::ranges::count(paths, "-") > 0) context.hint_if_input_is_typed();

  common::Progress progress(context);
  common::Workspace& workspace = options.spill.workspace;
  workspace.progress = progress.sink();
  const SortJob job{.paths = paths,
                    .format = *options.format,
                    .workspace = workspace,
                    .limit = options.limit,
                    .most_runs = options.most_runs,
                    .on_inputs_read = [&] { options.review.finish(); },
                    .reads_all_first = options.review.precedes_output()};
  SortStats stats;
  std::optional<Disorder> disorder;
  if (options.mode == SortOptions::Mode::kSort || options.mode == SortOptions::Mode::kMerge) {
    common::FormattedOutput output = options.spill.open_output(
        {.inputs = paths, .keep_format = options.keep_format, .takes_extra_rows = true});
    if (output.model().value_or(0) > 0) {
      options.format->take_layout_from(context.files.open_input(options.spill.output_path));
    }
    if (output.is_terminal()) {
      workspace.progress = [&](std::string_view phase, std::uint64_t done, std::uint64_t total) {
        if (phase == kOutputPhase) progress.stop();
        progress.update(phase, done, total);
      };
    }
    try {
      stats = options.mode == SortOptions::Mode::kSort
                  ? sort_files(job, output)
                  : merge_files(job, output, context.text_options().note);
    } catch (const common::ClosedPipe&) {
      options.review.report_doubts();
      throw;
    }
    output.publish();
  } else {
    disorder = check_file(job, stats);
  }
  progress.stop();

  if (disorder && options.mode == SortOptions::Mode::kCheck) {
    context.err << common::escape_controls("sort: " + paths[0] + ':' +
                                           std::to_string(disorder->line) +
                                           ": disorder: " + disorder->text) +
                       options.format->terminator()
                << std::flush;
  }
  if (options.spill.stats) {
    context.stat("records", stats.records);
    context.stat("runs", stats.runs);
    context.stat("passes", stats.passes);
    context.stat("spilled_bytes", stats.spilled_bytes);
    context.stat("peak_rss_bytes", common::peak_rss_bytes());
    if (const auto* table = options.format->table_format())
      common::print_table_format(context, *table);
  }
  return disorder ? 1 : 0;
}

}  // namespace

int run_sort(const common::Context& context, common::Arguments arguments) {
  return run_with(context, {context, arguments, SortOptions::Invocation::kAsSubcommand});
}

int run_linked_sort(const common::Context& context, common::Arguments arguments) {
  return run_with(context, {context, arguments, SortOptions::Invocation::kThroughLink});
}

}  // namespace extsort::files
