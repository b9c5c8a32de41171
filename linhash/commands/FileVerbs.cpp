#include <cmath>
#include <iomanip>
#include <sstream>
#include <string>

#include "common/trace/Phrases.hpp"
#include "linhash/batching/BatchBudget.hpp"
#include "linhash/commands/StoreCommand.hpp"
#include "linhash/commands/Verbs.hpp"
#include "linhash/index/Inspector.hpp"
#include "linhash/index/Workload.hpp"
#include "linhash/index/batch/Batch.hpp"

namespace linhash::index {
namespace {

using batching::SpooledOutput;
using common::Access;
using common::Arguments;
using common::Context;
using common::OptionParser;

void add_page_size(OptionParser& parser, std::uint32_t& page_bytes) {
  parser.add(
      "--page-size N", common::with_default("a power of two from 512 to 64K", page_bytes),
      [&page_bytes](const std::string& value) {
        const std::uint64_t bytes = common::parse_size(value);
        if (!is_page_size(bytes)) {
          throw common::UsageError(common::quote(value) + " is not a power of two from 512 to 64K");
        }
        page_bytes = static_cast<std::uint32_t>(bytes);
      });
}

double as_factor(std::uint32_t load) { return static_cast<double>(load) / kFullLoad; }

std::uint32_t parse_load(const std::string& value, std::uint32_t lowest) {
  const double factor = common::parse_real(value, as_factor(lowest), as_factor(kHighestLoad));
  return static_cast<std::uint32_t>(std::lround(factor * kFullLoad));
}

std::string to_text(const Statistics& statistics) {
  const Header& header = statistics.header;
  const Settings& settings = header.settings;
  std::ostringstream text;
  const auto line = [&](std::string_view name, const auto& value) {
    text << name << ": " << value << '\n';
  };
  line("scheme", name_of(settings.scheme));
  line("hash", name_of(settings.hash));
  line("page_size", settings.page_bytes);
  if (settings.bucket_entries != 0) line("bucket_entries", settings.bucket_entries);
  if (settings.scheme == SchemeKind::kLinear) {
    line("min_load", as_factor(settings.min_load));
    line("max_load", as_factor(settings.max_load));
  }
  line("entries", header.volume.entries);
  line("buckets", header.buckets);
  for (const auto& [name, value] : statistics.properties) line(name, value);
  text << std::fixed << std::setprecision(3);
  line("load_factor", statistics.load_factor);
  line("pages", header.pages - header.free_pages);
  line("directory_pages", statistics.directory_pages);
  line("bucket_pages", statistics.bucket_pages);
  line("overflow_pages", statistics.overflow_pages);
  line("value_pages", statistics.value_pages);
  line("free_pages", header.free_pages);
  line("file_bytes", std::uint64_t{header.pages} * settings.page_bytes);
  line("longest_chain", statistics.chains.rbegin()->first);
  for (const auto& [length, buckets] : statistics.chains) {
    line("chains_of_" + std::to_string(length), buckets);
  }
  return text.str();
}

std::string table_row(const auto& keys, const auto& mix, const auto& scheme, const auto& time,
                      const auto& reads, const auto& writes) {
  std::ostringstream row;
  row << std::fixed << std::setprecision(2) << std::left << std::setw(18) << keys << std::setw(13)
      << mix << std::setw(10) << scheme << std::right << std::setw(9) << time << std::setw(10)
      << reads << std::setw(11) << writes << '\n';
  return row.str();
}

}  // namespace

int run_create(const Context& context, Arguments arguments) {
  StoreCommand command(context,
                       {.path = "linhash.exe index create",
                        .operands = "FILE",
                        .about = "Makes an empty index. FILE must not exist.",
                        .example = "linhash.exe index create --scheme extendible fruit.idx"});
  OptionParser& parser = command.parser;
  Settings settings{.initial_buckets = 0};
  parser.add("--scheme S", "linear (default), extendible or static", [&](const std::string& value) {
    settings.scheme =
        common::parse_choice<SchemeKind>(value, {{"linear", SchemeKind::kLinear},
                                                 {"extendible", SchemeKind::kExtendible},
                                                 {"static", SchemeKind::kStatic}});
  });
  add_page_size(parser, settings.page_bytes);
  parser.add_integer("--buckets N", "buckets at the start (default 1; static: 128)",
                     settings.initial_buckets, 1, kMaxInitialBuckets);
  parser.add("--min-load X", "linear: merge below this load factor (default 0.4)",
             [&](const std::string& value) { settings.min_load = parse_load(value, 0); });
  parser.add(
      "--max-load X", "linear: split above this load factor (default 0.8)",
      [&](const std::string& value) { settings.max_load = parse_load(value, kLowestMaxLoad); });
  parser.add("--hash H", "mix (default), or identity: an integer key is\nits own hash",
             [&](const std::string& value) {
               settings.hash = common::parse_choice<HashKind>(
                   value, {{"mix", HashKind::kMix}, {"identity", HashKind::kIdentity}});
             });
  parser.add_integer("--bucket-entries N", "the most entries in a page (default: all that fit)",
                     settings.bucket_entries, 1, kMaxBucketEntries);
  const std::string path = parser.parse(arguments, 1, 1)[0];

  if (settings.initial_buckets == 0) settings.initial_buckets = default_buckets(settings.scheme);
  if (!settings.problem().empty()) throw common::UsageError(settings.problem());
  if (settings.scheme != SchemeKind::kLinear &&
      (settings.min_load != Settings().min_load || settings.max_load != Settings().max_load)) {
    context.note("--min-load and --max-load have an effect only on linear hashing");
  }
  Index(command.workspace.for_one_pass(), path, Access::kCreate, settings).commit();
  return 0;
}

int run_print(const Context& context, Arguments arguments) {
  StoreCommand command(
      context, {.path = "linhash.exe index print",
                .operands = "FILE",
                .about = "Draws a line for each slot of the directory, with the keys of each page\n"
                         "between bars. It is meant for small indexes.",
                .example = "linhash.exe index print fruit.idx"});
  const std::string path = command.parser.parse(arguments, 1, 1)[0];
  std::uint64_t guarded = 0;
  command.write_results([&](SpooledOutput& out) {
    Index index(command.workspace.for_one_pass(), path, Access::kRead);
    guarded = Inspector(index).print([&](std::string_view text) { out.write(text); });
  });
  if (guarded > 0) {
    context.note("the guard against skew gave " + common::counted(guarded, "bucket") +
                 " overflow pages, where the textbook would double the directory; "
                 "linhash.exe --scheme extendible works as the textbook does");
  }
  return 0;
}

int run_stats(const Context& context, Arguments arguments) {
  StoreCommand command(
      context,
      {.path = "linhash.exe index stats",
       .operands = "FILE",
       .about = "Prints the settings, counts of entries, buckets and pages, the load factor,\n"
                "and how many buckets have chains of each length.",
       .example = "linhash.exe index stats fruit.idx"});
  const std::string path = command.parser.parse(arguments, 1, 1)[0];
  SpooledOutput::run(command.workspace, [&](SpooledOutput& out) {
    Index index(command.workspace.for_one_pass(), path, Access::kRead);
    out.write(to_text(Inspector(index, command.progress.sink()).statistics()));
    command.progress.stop();
  });
  return 0;
}

int run_check(const Context& context, Arguments arguments) {
  StoreCommand command(
      context,
      {.path = "linhash.exe index check",
       .operands = "FILE",
       .about = "Reads every page, and verifies all checksums and invariants. Prints \"ok\",\n"
                "or names the first fault and exits with status 1.",
       .example = "linhash.exe index check fruit.idx"});
  const std::string path = command.parser.parse(arguments, 1, 1)[0];
  try {
    Index index(command.workspace.for_one_pass(), path, Access::kRead);
    Inspector(index, command.progress.sink()).check();
  } catch (const DamageError& error) {
    context.error(error.what() + std::string(kSalvageAdvice));
    return 1;
  } catch (const common::CorruptionError& error) {
    context.error(error.what());
    return 1;
  }
  command.progress.stop();
  context.files.standard_output()->write("ok\n");
  return 0;
}

int run_compact(const Context& context, Arguments arguments) {
  StoreCommand command(
      context, {.path = "linhash.exe index compact",
                .operands = "FILE",
                .about = "Builds the index again in place, and cuts the file to the new size.",
                .example = "linhash.exe index compact fruit.idx"});
  const std::string path = command.parser.parse(arguments, 1, 1)[0];
  Index index(batching::BatchBudget(command.workspace).index_pools(), path, Access::kWrite);
  compact(index, command.workspace);
  index.commit();
  return 0;
}

int run_drop(const Context& context, Arguments arguments) {
  StoreCommand command(context, {.path = "linhash.exe index drop",
                                 .operands = "FILE",
                                 .about = "Deletes an index, once no other command is using it.\n"
                                          "Any other kind of file is refused.",
                                 .example = "linhash.exe index drop fruit.idx"});
  const std::string path = command.parser.parse(arguments, 1, 1)[0];
  Index(command.workspace.for_one_pass(), path, Access::kWrite).destroy();
  return 0;
}

int run_workload(const Context& context, Arguments arguments) {
  StoreCommand command(
      context,
      {.path = "linhash.exe index workload",
       .about =
           "Runs the same searches, inserts and removals on a temporary index of each scheme,\n"
           "and prints the time and the page reads and writes of an average operation.",
       .example = "linhash.exe index workload --keys 2000 --cache 64K"},
      "19K, which is 17 pages");
  command.workspace.budget_bytes = 19 << 10;
  constexpr std::int64_t kMaxCount = 1'000'000'000;
  WorkloadOptions options;
  OptionParser& parser = command.parser;
  parser.add_integer("--keys N",
                     common::with_default("different keys, and entries at the start", options.keys),
                     options.keys, 1, kMaxCount);
  parser.add_integer("--operations N", common::with_default("in each run", options.operations),
                     options.operations, 1, kMaxCount);
  parser.add_integer("--seed N", common::with_default("for the random choices", options.seed),
                     options.seed, 0, kMaxCount);
  add_page_size(parser, options.page_bytes);
  parser.parse(arguments, 0, 0);

  const auto out = context.files.standard_output();
  out->write(table_row("keys", "mix", "scheme", "us/op", "reads/op", "writes/op"));
  run_workloads(command.workspace, options, [&](const WorkloadResult& result) {
    out->write(table_row(result.distribution, result.mix, name_of(result.scheme),
                         result.microseconds, result.page_reads, result.page_writes));
  });
  return 0;
}

}  // namespace linhash::index
