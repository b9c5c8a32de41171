#include "ghj/commands/PagedCommand.hpp"

#include <array>
#include <chrono>
#include <iomanip>
#include <limits>
#include <optional>

#include "common/cli/OptionParser.hpp"
#include "common/cli/Progress.hpp"
#include "common/io/Paths.hpp"
#include "common/system/Region.hpp"
#include "common/system/Resources.hpp"
#include "ghj/paged/Generator.hpp"
#include "ghj/paged/GuardedFile.hpp"
#include "ghj/paged/HeapMeter.hpp"
#include "ghj/paged/Joins.hpp"
#include "ghj/paged/Label.hpp"
#include "ghj/paged/Limits.hpp"
#include "ghj/paged/Verifier.hpp"

namespace ghj::paged {
namespace {

void add_layout_options(common::OptionParser& parser, Layout& layout) {
  parser.add_integer("--r-pages N", "pages of table R", layout.r_pages, 1, kMaxTablePages);
  parser.add_integer("--s-pages N", "pages of table S, at least as many", layout.s_pages, 1,
                     kMaxTablePages);
}

void require(bool given, const std::string& option) {
  if (!given) throw common::UsageError(option + " is required");
}

void require(Layout layout) {
  require(layout.r_pages > 0, "--r-pages N");
  require(layout.s_pages > 0, "--s-pages N");
  check_tables(layout);
}

int run_gen(const common::Context& context, common::Arguments arguments) {
  RandomTables options;
  common::OptionParser parser(
      {.path = "GHJ paged gen",
       .operands = "FILE",
       .about = "Writes a page file: tables R and S with distinct random keys, and empty pages\n"
                "for the result. It replaces only a page file.",
       .example = "GHJ paged gen demo.db --r-pages 1000 --s-pages 2000 --match 0.5"});
  add_layout_options(parser, options.layout);
  parser.add("--match FRACTION", "the share of R's keys that S has too (default 0.2)",
             [&](const std::string& value) { options.match = common::parse_real(value, 0, 1); });
  parser.add_integer("--seed N", common::with_default("chooses the tuples", options.seed),
                     options.seed, 0, std::numeric_limits<std::int64_t>::max());
  const std::string path = parser.parse(arguments, 1, 1)[0];
  require(options.layout);

  const bool is_named = path != "-" && !common::descriptor_named_by(path);
  if (is_named) make_way_for_tables(context.files, path, context.text_options().note);
  auto file = path == "-" ? context.files.standard_output()
                          : context.create_output(path, common::FileKind::kPageFile);
  const bool takes_label = is_named && file->size();
  if (file->is_terminal()) throw common::UsageError("a page file is not text: name a file for it");
  common::Writer out(std::move(file));
  common::Progress progress(context);
  generate_tables(options, out, progress.sink());
  out.finish();
  if (takes_label) label_tables(*context.files.open_input(path), options.layout);
  return 0;
}

struct PagedAlgorithm {
  JoinFunction* join = nullptr;
  Limits (*limits)(Layout, int frames) = nullptr;
};

struct PagedJoinOptions {
  std::string path;
  Layout layout;
  int frames = 0;
  PagedAlgorithm algorithm;
  bool verify = false;
};

PagedJoinOptions parse_join_options(common::Arguments arguments) {
  PagedJoinOptions options;
  common::OptionParser parser(
      {.path = "GHJ paged join",
       .operands = "FILE",
       .about = "Joins the tables R and S of a page file, and writes the result after S.\n"
                "The file has no header: give the true sizes. What follows S is overwritten, and\n"
                "is first saved as FILE.bak unless it is zeros or an earlier result.\n"
                "Prints what that cost, and then the most that it may cost.",
       .example =
           "GHJ paged join demo.db --r-pages 1000 --s-pages 2000 --frames 57 --algorithm hj"});
  add_layout_options(parser, options.layout);
  parser.add_integer("--frames B", "pages that the buffer holds", options.frames, 1, kMaxFrames);
  parser.since(2, [&] { parser.add_alias("--buffers B"); });
  parser.add("--algorithm NAME", "bnlj (block nested loop), smj (sort-merge) or hj (hash)",
             [&](const std::string& name) {
               options.algorithm = common::parse_choice<PagedAlgorithm>(
                   name, {{"bnlj", {block_nested_loop_join, nested_loop_limits}},
                          {"smj", {sort_merge_join, two_pass_limits}},
                          {"hj", {hash_join, two_pass_limits}}});
             });
  parser.add_flag("--verify", "check the result against a plain join in memory", options.verify);
  options.path = parser.parse(arguments, 1, 1)[0];
  require(options.layout);
  require(options.frames > 0, "--frames B");
  require(options.algorithm.join != nullptr, "--algorithm bnlj|smj|hj");
  return options;
}

struct Measurement {
  int tuples = 0;
  Limits cost{};
  double seconds = 0;
};

Measurement measure_join(const PagedJoinOptions& options, File& file) {
  const common::Region buffer(bytes_in(options.frames));
  Measurement measured;
  const auto start = std::chrono::steady_clock::now();
  try {
    measured.cost.heap_bytes = measure_peak_heap_bytes([&] {
      measured.tuples = options.algorithm.join(file, options.layout.r_pages, options.layout.s_pages,
                                               buffer.data(), options.frames);
    });
  } catch (const common::InputError& error) {
    throw common::InputError(options.path + ": " + error.what());
  }
  measured.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  measured.cost.reads = file.getNumReads();
  measured.cost.writes = file.getNumWrites();
  return measured;
}

void print_cost(std::ostream& out, std::string_view prefix, const Limits& cost) {
  out << prefix << "reads: " << cost.reads << '\n'
      << prefix << "writes: " << cost.writes << '\n'
      << prefix << "heap_bytes: " << cost.heap_bytes << '\n';
}

int run_join(const common::Context& context, common::Arguments arguments) {
  const PagedJoinOptions options = parse_join_options(arguments);
  const Limits limits = options.algorithm.limits(options.layout, options.frames);
  GuardedFile file(context.files, options.path, options.layout, context.text_options().note);

  common::Progress progress(context);
  File joined(file.bytes(), [&](std::uint64_t pages) {
    progress.update("pages read and written", pages, limits.reads + limits.writes);
  });
  File checked(file.bytes(),
               [&](std::uint64_t pages) { progress.update("pages checked", pages, 0); });
  std::optional<Verifier> verifier;
  if (options.verify) verifier.emplace(checked, options.layout, common::default_memory_budget());
  const Measurement measured = measure_join(options, joined);
  const auto fault = verifier ? verifier->find_fault(measured.tuples) : std::nullopt;
  file.finish();
  progress.stop();

  if (fault) context.error(options.path + ": " + *fault);
  common::Writer writer(context.files.standard_output());
  std::ostream& out = writer.stream();
  out << "tuples: " << measured.tuples << '\n';
  print_cost(out, "", measured.cost);
  out << "seconds: " << std::fixed << std::setprecision(6) << measured.seconds << '\n';
  print_cost(out, "max_", limits);
  if (verifier) out << "verified: " << (fault ? "no" : "yes") << '\n';
  writer.flush();
  return fault ? 1 : 0;
}

}  // namespace

int run_paged(const common::Context& context, common::Arguments arguments) {
  static constexpr std::array kVerbs{
      common::Command{"gen", "write two random tables", run_gen},
      common::Command{"join", "join the two tables, and count the cost", run_join}};
  return common::run_group(
      {.path = "GHJ paged",
       .about = "Three join algorithms on a file of 4096-byte pages, within exact limits on I/O\n"
                "and heap.",
       .example = "GHJ paged gen demo.db --r-pages 1000 --s-pages 2000",
       .verbs = kVerbs},
      context, arguments);
}

}  // namespace ghj::paged
