#include "linhash/commands/CourseCommand.hpp"

#include "common/cli/OptionParser.hpp"
#include "common/cli/Prompt.hpp"
#include "linhash/ExtendibleHashIdx.hpp"
#include "linhash/LinHashIdx.hpp"
#include "linhash/StaticHashIdx.hpp"
#include "linhash/commands/NamedKeys.hpp"
#include "linhash/explain/ExtendibleNarrator.hpp"
#include "linhash/explain/LinearNarrator.hpp"
#include "linhash/explain/StaticNarrator.hpp"

namespace linhash {
namespace {

constexpr std::string_view kAbout =
    "A linear hashing index. Standard input holds these, separated by white space:\n"
    "  KEY         insert a key, a 32-bit integer\n"
    "  NAME=BITS   insert a key with a given binary hash, such as Perryridge=1111\n"
    "  search KEY  say whether the key is there\n"
    "  delete KEY  remove it\n"
    "  print       show the level and the buckets; --> marks the next to split\n"
    "  help        list these commands\n"
    "  exit        stop, as does the end of the input (Ctrl-D)";

template <typename Index, typename IndexNarrator>
int run_prompt(const common::Context& context, const CourseOptions& options,
               const common::Script* script) {
  const Config& config = options.config;
  common::Prompt prompt(context,
                        {.commands = {"print", "help", "search", "delete"},
                         .words_are_keys = config.using_hash,
                         .keyed_words = {{"search", "search"},
                                         {"find", "search"},
                                         {"delete", "delete"},
                                         {"del", "delete"},
                                         {"remove", "delete"}}},
                        script);
  common::Trace trace(context, options.tracing, prompt.writer());
  IndexNarrator narrator(config, trace);
  Index index(config, Observer(trace.wanted() ? &narrator : nullptr));
  NamedKeys names(config, [&index](const std::string& key) { return index.contains(key); });
  narrator.introduce();

  const std::string_view hint = config.using_hash
                                    ? "Type words to insert them, or print or exit."
                                    : "Type integers to insert them, or print, help or exit.";
  bool has_printed = false;
  const int status = prompt.run(hint, options.text, [&](std::string_view token) {
    if (token == "print") {
      index.print(prompt.out());
      has_printed = true;
    } else if (config.using_hash) {
      index.insert(std::string(token));
    } else if (token == "help") {
      prompt.out() << kAbout << '\n';
    } else if (token == "search") {
      const std::string key = names.key_to_find(prompt.operand(token));
      const bool found = index.search(key);
      prompt.out() << (found ? "found " : "absent ") << key_name(key, config) << '\n';
      has_printed = true;
    } else if (token == "delete") {
      const std::string key = names.key_to_find(prompt.operand(token));
      if (index.remove(key)) return names.forget(key);
      prompt.writer().flush();
      context.note(common::printable(key_name(key, config)) +
                   " is not in the index, so nothing is deleted");
    } else {
      const std::string key = names.key_for(token);
      index.insert(key);
      names.remember(key);
    }
  });
  if (!has_printed && !trace.wanted()) {
    context.hint("the input had no print command, which shows the index");
  }
  return trace.finish() ? status : 1;
}

int run_scheme(const common::Context& context, const CourseOptions& options,
               const common::Script* script) {
  if (options.scheme == PromptScheme::kExtendible) {
    return run_prompt<ExtendibleHashIdx, ExtendibleNarrator>(context, options, script);
  }
  if (options.scheme == PromptScheme::kStatic) {
    return run_prompt<StaticHashIdx, StaticNarrator>(context, options, script);
  }
  return run_prompt<LinHashIdx, LinearNarrator>(context, options, script);
}

}  // namespace

int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands) {
  CourseOptions options{.text = context.text_options()};
  common::OptionParser parser({.path = "linhash.exe",
                               .about = kAbout,
                               .example = "echo 1 13 17 2 print | linhash.exe --bucket-size 2",
                               .subcommands = subcommands,
                               .reads_input = true});
  options.add_to(parser);
  parser.add_encoding(options.text);
  options.tracing.add_to(parser);
  parser.parse(arguments, 0, 0);
  options.check();
  return run_scheme(context, options, nullptr);
}

int run_script(const common::Context& context, const CourseOptions& options,
               std::string_view script, std::ostream& out) {
  const common::Script streams{script, out};
  return run_scheme(context, options, &streams);
}

}  // namespace linhash
