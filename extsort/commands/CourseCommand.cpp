#include "extsort/commands/CourseCommand.hpp"

#include "common/cli/OptionParser.hpp"
#include "common/cli/Prompt.hpp"
#include "common/text/IntegerToken.hpp"
#include "extsort/ExtSortRange.hpp"
#include "extsort/explain/SortNarrator.hpp"

namespace extsort {
namespace {

constexpr std::string_view kAbout =
    "An external merge sort. Standard input holds these, separated by white space:\n"
    "  VALUE  append a 32-bit integer to the pages\n"
    "  print  show the pages\n"
    "  sort   sort, and show the pages after each pass\n"
    "  help   list these commands\n"
    "  exit   stop, as does the end of the input (Ctrl-D)";

constexpr std::int64_t kMaxQuotient = 1'000'000'000;

/// Leaves `bytes` at 0 if the option is not given.
void add_size(common::OptionParser& parser, std::string_view declaration, std::string_view help,
              std::size_t fallback, std::size_t& bytes) {
  parser.add(declaration, common::with_default(help, fallback), [&bytes](const std::string& value) {
    bytes = common::parse_size(value);
    if (bytes == 0 || bytes > std::uint64_t{1} << 40) {
      throw common::UsageError(common::quote(value) + " is not a size from 1 byte to 1T");
    }
  });
}

/// Refuses a size that a quotient would overrule, and gives the others that are 0 their defaults.
void apply_default_sizes(Config& config) {
  if (config.given_tuples_per_page > 0 && config.tuple_size > 0) {
    throw common::UsageError(
        "--tuples-per-page and --tuple-size both say what a page holds; give one");
  }
  if (config.given_buffer_pages > 0 && config.mem_buffer_size > 0) {
    throw common::UsageError("--buffers and --mem-size both say what memory holds; give one");
  }
  if (config.tuple_size == 0) config.tuple_size = TUPLE_SIZE;
  if (config.page_size == 0) config.page_size = PAGE_SIZE;
  if (config.mem_buffer_size == 0) config.mem_buffer_size = MEM_BUFFER_SIZE;
}

}  // namespace

int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands) {
  Config config{.tuple_size = 0, .page_size = 0, .mem_buffer_size = 0};
  common::TextOptions text = context.text_options();
  bool stats = false;
  common::TraceOptions tracing;
  common::OptionParser parser({.path = "externalMergeSort.exe",
                               .about = kAbout,
                               .example = "echo 7 6 5 4 3 2 1 print sort | externalMergeSort.exe",
                               .subcommands = subcommands,
                               .reads_input = true});
  add_size(parser, "--tuple-size BYTES", "size of a tuple", TUPLE_SIZE, config.tuple_size);
  add_size(parser, "--page-size BYTES", "size of a page", PAGE_SIZE, config.page_size);
  add_size(parser, "--mem-size BYTES", "size of the buffer", MEM_BUFFER_SIZE,
           config.mem_buffer_size);
  parser.since(2, [&] {
    parser.add_integer("--tuples-per-page T", "values in a page, in place of --tuple-size",
                       config.given_tuples_per_page, 1, kMaxQuotient);
    parser.add_integer("--buffers B", "buffer pages, in place of --mem-size",
                       config.given_buffer_pages, 1, kMaxQuotient);
  });
  parser.add("--format NAME", "print as the handout (default) or the starter does",
             [&](const std::string& name) {
               config.format = common::parse_choice<Format>(
                   name, {{"handout", Format::kHandout}, {"starter", Format::kStarter}});
             });
  parser.add("--pass0 METHOD", "pages (default), runs of B pages, or replacement",
             [&](const std::string& name) {
               config.pass0 =
                   common::parse_choice<Pass0>(name, {{"pages", Pass0::kPages},
                                                      {"runs", Pass0::kRuns},
                                                      {"replacement", Pass0::kReplacement}});
             });
  parser.add_encoding(text);
  parser.add_flag("--stats", "print page reads and writes on standard error", stats);
  tracing.add_to(parser);
  parser.parse(arguments, 0, 0);
  apply_default_sizes(config);

  common::Prompt prompt(context, {.commands = {"print", "sort", "help"}});
  common::Trace trace(context, tracing, prompt.writer());
  SortNarrator narrator(config, trace);
  ExtSortRange range(config, Observer(trace.wanted() ? &narrator : nullptr));
  const std::string_view hint = "Type integers to append them, or print, sort, help or exit.";
  bool has_printed = false;
  const int status = prompt.run(hint, text, [&](std::string_view token) {
    has_printed |= token == "print" || token == "sort";
    if (token == "print") {
      range.print(prompt.out());
    } else if (token == "sort") {
      range.extMergeSort(prompt.out());
    } else if (token == "help") {
      prompt.out() << kAbout << '\n';
    } else {
      range.load(common::parse_integer_token(token, common::Spelling::kLenient));
    }
  });
  if (config.format == Format::kStarter) prompt.out() << "exiting" << std::endl;
  if (trace.wanted()) narrator.conclude(range.pages());
  if (!has_printed && !tracing.explain) {
    context.hint("the input had no sort or print command, which show the pages");
  }
  if (stats) {
    context.stat("reads", range.pageReads());
    context.stat("writes", range.pageWrites());
  }
  return trace.finish() ? status : 1;
}

}  // namespace extsort
