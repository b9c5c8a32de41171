#include "extsort/commands/CourseCommand.hpp"

#include <type_traits>

#include "common/cli/OptionParser.hpp"
#include "common/cli/Prompt.hpp"
#include "common/text/IntegerToken.hpp"
#include "extsort/ExtSortRange.hpp"
#include "extsort/commands/WordRange.hpp"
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

/// `Range` is ExtSortRange or WordRange.
template <typename Range>
int run_prompt(const common::Context& context, const CourseOptions& options,
               const common::Script* script) {
  constexpr bool kSortsWords = std::is_same_v<Range, WordRange>;
  const Config& config = options.config;
  common::Prompt prompt(context,
                        {.commands = {"print", "sort", "help"},
                         .keys = kSortsWords ? common::KeyForm::kWord : common::KeyForm::kInteger},
                        script);
  common::Trace trace(context, options.tracing, prompt.writer());
  SortNarrator narrator(config, trace);
  Range range(config, Observer(trace.wanted() ? &narrator : nullptr));
  if constexpr (kSortsWords) narrator.name_values(range.dictionary());
  const std::string_view hint = kSortsWords
                                    ? "Type words to append them, or print, sort or exit."
                                    : "Type integers to append them, or print, sort, help or exit.";
  bool has_printed = false;
  const int status = prompt.run(hint, options.text, [&](std::string_view token) {
    has_printed |= token == "print" || token == "sort";
    if (token == "print") {
      range.print(prompt.out());
    } else if (token == "sort") {
      range.extMergeSort(prompt.out());
    } else if constexpr (kSortsWords) {
      range.load(token);
    } else if (token == "help") {
      prompt.out() << kAbout << '\n';
    } else {
      range.load(common::parse_integer_token(token, common::Spelling::kLenient));
    }
  });
  if (config.format == Format::kStarter) prompt.out() << "exiting" << std::endl;
  if (trace.wanted()) narrator.conclude(range.pages());
  if (!has_printed && !options.tracing.explain) {
    context.hint("the input had no sort or print command, which show the pages");
  }
  if (options.stats) {
    context.stat("reads", range.pageReads());
    context.stat("writes", range.pageWrites());
  }
  return trace.finish() ? status : 1;
}

int run_sort(const common::Context& context, const CourseOptions& options,
             const common::Script* script) {
  return options.words ? run_prompt<WordRange>(context, options, script)
                       : run_prompt<ExtSortRange>(context, options, script);
}

}  // namespace

int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands) {
  CourseOptions options{.text = context.text_options()};
  common::OptionParser parser({.path = "externalMergeSort.exe",
                               .about = kAbout,
                               .example = "echo 7 6 5 4 3 2 1 print sort | externalMergeSort.exe",
                               .subcommands = subcommands,
                               .reads_input = true});
  options.add_to(parser);
  parser.add_encoding(options.text);
  parser.add_flag("--stats", "print page reads and writes on standard error", options.stats);
  options.tracing.add_to(parser);
  parser.parse(arguments, 0, 0);
  options.check();
  return run_sort(context, options, nullptr);
}

int run_script(const common::Context& context, const CourseOptions& options,
               std::string_view script, std::ostream& out) {
  const common::Script streams{script, out};
  return run_sort(context, options, &streams);
}

}  // namespace extsort
