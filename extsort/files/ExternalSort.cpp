#include "extsort/files/ExternalSort.hpp"

#include <memory>
#include <utility>

#include "extsort/files/RunFormation.hpp"

namespace extsort::files {

Destination start_output(const SortJob& job, common::Sink& output, std::uint64_t expected_bytes) {
  const auto write = [&, expected_bytes,
                      written = std::uint64_t{0}](std::string_view bytes) mutable {
    job.workspace.progress(kOutputPhase, written += bytes.size(), expected_bytes);
    output.write(bytes);
  };
  Destination destination{write, job.format.terminator()};
  if (const std::string header = job.format.header(); !header.empty()) destination.write(header);
  return destination;
}

SortStats sort_files(const SortJob& job, common::FormattedOutput& output) {
  const std::vector<std::string>& paths = job.paths;
  const common::Workspace& workspace = job.workspace;
  const Order order = job.order();
  const SortBudget budget = job.budget();
  SpilledRuns spilled(workspace, budget);
  RunBuilder runs(order, budget, spilled);
  std::unique_ptr<IntegerSort> integers;
  if (const std::optional<IntegerLines> lines = job.format.integer_lines()) {
    integers = std::make_unique<IntegerSort>(*lines, order, workspace, budget);
  }

  SortStats stats;
  std::uint64_t text_bytes = 0;
  std::uint64_t expected_bytes = 0;
  const auto open_next = [&, next = std::size_t{0}]() mutable -> std::unique_ptr<SortInput> {
    if (next == paths.size()) return nullptr;
    const std::size_t input = next++;
    std::unique_ptr<common::File> file = workspace.files.open_input(paths[input]);
    if (next == paths.size()) expected_bytes = text_bytes + file->size().value_or(0);
    return job.format.open(std::move(file), output.link_to(input));
  };
  RunFormation formation(job.format, budget, runs, integers.get(), stats);
  formation.load(open_next, [&](std::size_t bytes) {
    workspace.progress("bytes read", text_bytes += bytes, expected_bytes);
  });
  job.on_inputs_read();

  const Destination destination = start_output(job, output, text_bytes);
  formation.has_integers() ? integers->finish(destination, stats) : runs.finish(destination, stats);
  return stats;
}

}  // namespace extsort::files
