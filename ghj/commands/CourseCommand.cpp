#include "ghj/commands/CourseCommand.hpp"

#include "common/cli/OptionParser.hpp"
#include "common/io/Writer.hpp"
#include "common/text/LineReader.hpp"
#include "ghj/Join.hpp"
#include "ghj/NestedLoopJoin.hpp"
#include "ghj/SortMergeJoin.hpp"
#include "ghj/explain/GraceNarrator.hpp"
#include "ghj/explain/NestedLoopNarrator.hpp"
#include "ghj/explain/SortMergeNarrator.hpp"

namespace ghj {
namespace {

/// Whether every record is a bare key, some with commas or semicolons: a CSV file, most likely.
bool looks_like_a_table(const Disk& disk, PageRange relation) {
  bool has_commas = false;
  for (uint page_id = relation.first; page_id < relation.second; ++page_id) {
    for (const Record& record : *disk.diskRead(page_id)) {
      if (!record.data().empty()) return false;
      has_commas |= record.key().find_first_of(",;") != std::string::npos;
    }
  }
  return has_commas;
}

PageRange read_relation(const common::Context& context, const std::string& path,
                        const common::TextOptions& text, Disk& disk) {
  common::LineReader lines(context.files.open_input(path), text);
  const PageRange relation = disk.read_data(lines);
  if (looks_like_a_table(disk, relation)) {
    context.note(lines.name() + ": no line has a space or tab, so each whole line is a key;" +
                 " GHJ join reads tables such as CSV files");
  }
  return relation;
}

void print_result(const Disk& disk, const std::vector<uint>& result, std::ostream& out) {
  out << "Size of GHJ result: " << result.size() << " pages\n";
  for (std::size_t index = 0; index < result.size(); ++index) {
    out << "Page " << index << " with disk id = " << result[index] << '\n';
    disk.print(result[index], out);
  }
}

std::vector<uint> grace_join(Disk* disk, Mem* mem, PageRange left_rel, PageRange right_rel,
                             const Observer& observer) {
  std::vector<Bucket> partitions = partition(disk, mem, left_rel, right_rel, observer);
  return probe(disk, mem, partitions, observer);
}

/// Runs `join`, and lets its narrator explain it if anybody listens.
template <auto join, typename ItsNarrator>
std::vector<uint> run_join(const Config& config, Disk& disk, Mem& mem, PageRange left_rel,
                           PageRange right_rel, common::Trace& trace) {
  if (!trace.wanted()) return join(&disk, &mem, left_rel, right_rel, Observer());
  ItsNarrator narrator(config, disk, mem, trace);
  narrator.introduce(left_rel, right_rel);
  std::vector<uint> result = join(&disk, &mem, left_rel, right_rel, Observer(&narrator));
  narrator.conclude(result);
  return result;
}

}  // namespace

void join_and_print(const common::Context& context, const CourseOptions& options, Disk& disk,
                    Mem& mem, PageRange left_rel, PageRange right_rel, common::Trace& trace,
                    std::ostream& out) {
  auto join = &run_join<grace_join, GraceNarrator>;
  if (options.algorithm == Algorithm::kNestedLoops) {
    join = &run_join<nested_loop_join, NestedLoopNarrator>;
  } else if (options.algorithm == Algorithm::kSortMerge) {
    join = &run_join<sort_merge_join, SortMergeNarrator>;
  }
  print_result(disk, join(options.config, disk, mem, left_rel, right_rel, trace), out);
  out.flush();
  if (options.stats) {
    context.stat("reads", mem.loadFromDiskTimes());
    context.stat("writes", mem.flushToDiskTimes());
  }
}

int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands) {
  CourseOptions options;
  common::TextOptions text = context.text_options();
  common::TraceOptions tracing;
  common::OptionParser parser(
      {.path = "GHJ",
       .operands = "LEFT RIGHT",
       .about = "Grace hash join of two relation files, on an emulated disk and memory.\n"
                "Each line of a file is a record: a key, a space or tab, and the data.",
       .example = "GHJ --stats left_rel.txt right_rel.txt",
       .subcommands = subcommands});
  options.add_to(parser);
  parser.since(2, [&] {
    parser.add("--hash NAME", "murmur (default), or mod: integer keys are their own hash",
               [&](const std::string& name) { options.config.hash = parse_hash(name); });
  });
  parser.add_integer("--disk-pages D", "pages of disk (default: it grows)",
                     options.config.disk_size_in_page, 1, DISK_SIZE_IN_PAGE);
  parser.add_encoding(text);
  tracing.add_to(parser);
  parser.add_flag("--stats", "print page reads and writes on standard error", options.stats);
  const std::vector<std::string> paths = parser.parse(arguments, 2, 2);
  if (paths[0] == "-" && paths[1] == "-") {
    throw common::UsageError("only one relation can come from standard input");
  }

  common::Writer out(context.files.standard_output());
  common::Trace trace(context, tracing, paths, out);
  Mem mem(options.config);
  Disk disk(options.config);
  const PageRange left_rel = read_relation(context, paths[0], text, disk);
  const PageRange right_rel = read_relation(context, paths[1], text, disk);
  join_and_print(context, options, disk, mem, left_rel, right_rel, trace, out.stream());
  return trace.finish() ? 0 : 1;
}

}  // namespace ghj
