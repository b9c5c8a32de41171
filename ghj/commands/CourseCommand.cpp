#include "ghj/commands/CourseCommand.hpp"

#include "common/cli/OptionParser.hpp"
#include "common/io/Writer.hpp"
#include "common/text/LineReader.hpp"
#include "ghj/Join.hpp"
#include "ghj/explain/Narrator.hpp"

namespace ghj {
namespace {

constexpr std::int64_t kMaxRecordsPerPage = 1'000'000;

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

}  // namespace

int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands) {
  Config config;
  common::TextOptions text = context.text_options();
  bool stats = false;
  common::TraceOptions tracing;
  common::OptionParser parser(
      {.path = "GHJ",
       .operands = "LEFT RIGHT",
       .about = "Grace hash join of two relation files, on an emulated disk and memory.\n"
                "Each line of a file is a record: a key, a space or tab, and the data.",
       .example = "GHJ --stats left_rel.txt right_rel.txt",
       .subcommands = subcommands});
  parser.add_integer("--records-per-page P",
                     common::with_default("records in a page, even", RECORDS_PER_PAGE),
                     config.records_per_page, 2, kMaxRecordsPerPage);
  parser.add_integer("--mem-pages M", common::with_default("pages of memory", MEM_SIZE_IN_PAGE),
                     config.mem_size_in_page, 3, HASH_RANGE);
  parser.add_integer("--disk-pages D", "pages of disk (default: it grows)",
                     config.disk_size_in_page, 1, DISK_SIZE_IN_PAGE);
  parser.add_encoding(text);
  tracing.add_to(parser);
  parser.add_flag("--stats", "print page reads and writes on standard error", stats);
  const std::vector<std::string> paths = parser.parse(arguments, 2, 2);
  if (paths[0] == "-" && paths[1] == "-") {
    throw common::UsageError("only one relation can come from standard input");
  }

  common::Writer out(context.files.standard_output());
  common::Trace trace(context, tracing, paths, out);
  Mem mem(config);
  Disk disk(config);
  const PageRange left_rel = read_relation(context, paths[0], text, disk);
  const PageRange right_rel = read_relation(context, paths[1], text, disk);

  Narrator narrator(config, disk, mem, trace);
  const Observer observer(trace.wanted() ? &narrator : nullptr);
  if (trace.wanted()) narrator.introduce(left_rel, right_rel);
  std::vector<Bucket> partitions = partition(&disk, &mem, left_rel, right_rel, observer);
  const std::vector<uint> result = probe(&disk, &mem, partitions, observer);
  narrator.conclude(result);

  print_result(disk, result, out.stream());
  out.flush();
  if (stats) {
    context.stat("reads", mem.loadFromDiskTimes());
    context.stat("writes", mem.flushToDiskTimes());
  }
  return trace.finish() ? 0 : 1;
}

}  // namespace ghj
