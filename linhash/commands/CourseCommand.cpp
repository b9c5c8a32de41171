#include "linhash/commands/CourseCommand.hpp"

#include <optional>
#include <string>
#include <vector>

#include "common/cli/OptionParser.hpp"
#include "common/cli/Prompt.hpp"
#include "linhash/ExtendibleHashIdx.hpp"
#include "linhash/LinHashIdx.hpp"
#include "linhash/StaticHashIdx.hpp"
#include "linhash/commands/BinaryKeys.hpp"
#include "linhash/commands/IndexCensus.hpp"
#include "linhash/commands/NamedKeys.hpp"
#include "linhash/commands/Picture.hpp"
#include "linhash/commands/StartingState.hpp"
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

common::Vocabulary vocabulary_of(const CourseOptions& options) {
  return {.commands = {"print", "help", "search", "delete"},
          .keys = options.key_form(),
          .keyed_words = {{"search", "search"},
                          {"find", "search"},
                          {"delete", "delete"},
                          {"del", "delete"},
                          {"remove", "delete"}}};
}

std::string_view hint_for(const CourseOptions& options) {
  if (options.config.using_hash) return "Type words to insert them, or print or exit.";
  return options.binary_keys ? "Type strings of bits to insert them, or print, help or exit."
                             : "Type integers to insert them, or print, help or exit.";
}

template <typename Index, typename IndexNarrator>
int run_prompt(const common::Context& context, const CourseOptions& options,
               const common::Script* script, BinaryKeysReminder& reminder) {
  const Config& config = options.config;
  common::Prompt prompt(context, vocabulary_of(options), script);
  common::Trace trace(context, options.tracing, prompt.writer());
  IndexNarrator narrator(config, trace);
  const Observer narration(trace.wanted() ? &narrator : nullptr);
  IndexCensus census(config, options.start, narration);
  Index index(config, options.stats ? Observer(&census) : narration, options.start);
  NamedKeys names(config, options.binary_keys,
                  [&index](const std::string& key) { return index.contains(key); });
  for (const IndexState::Chain& chain : options.start.chains) {
    for (const std::string& key : chain.keys) names.remember(key);
  }
  narrator.introduce(options.start);

  const auto seen = [&](std::string_view key) {
    reminder.see(key);
    if (prompt.is_interactive()) reminder.remind();
    return std::string(key);
  };
  bool has_printed = false;
  const int status = prompt.run(hint_for(options), options.text, [&](std::string_view token) {
    if (token == "print") {
      index.print(prompt.out());
      has_printed = true;
    } else if (config.using_hash) {
      index.insert(seen(token));
    } else if (token == "help") {
      prompt.out() << kAbout << '\n';
    } else if (token == "search") {
      const std::string key = names.key_to_find(seen(prompt.operand(token)));
      const bool found = index.search(key);
      prompt.out() << (found ? "found " : "absent ") << key_name(key, config) << '\n';
      has_printed = true;
    } else if (token == "delete") {
      const std::string key = names.key_to_find(seen(prompt.operand(token)));
      if (index.remove(key)) return names.forget(key);
      prompt.writer().flush();
      context.note(common::printable(key_name(key, config)) +
                   " is not in the index, so nothing is deleted");
    } else {
      const std::string key = names.key_for(seen(token));
      index.insert(key);
      names.remember(key);
    }
  });
  reminder.remind();
  if (options.stats) {
    census.report(context);
  } else if (!has_printed && !trace.wanted()) {
    context.hint("the input had no print command, which shows the index");
  }
  return trace.finish() ? status : 1;
}

int run_scheme(const common::Context& context, const CourseOptions& options,
               const common::Script* script, BinaryKeysReminder& reminder) {
  if (options.scheme == PromptScheme::kExtendible) {
    return run_prompt<ExtendibleHashIdx, ExtendibleNarrator>(context, options, script, reminder);
  }
  if (options.scheme == PromptScheme::kStatic) {
    return run_prompt<StaticHashIdx, StaticNarrator>(context, options, script, reminder);
  }
  return run_prompt<LinHashIdx, LinearNarrator>(context, options, script, reminder);
}

void load_start(const common::Context& context, const std::string& path, CourseOptions& options,
                BinaryKeysReminder& reminder) {
  common::LineReader lines(context.files.open_input(path), options.text);
  const Picture picture = read_picture(lines, options.key_form());
  for (const Picture::Row& row : picture.rows) {
    for (const std::vector<std::string>& page : row.pages) {
      for (const std::string& key : page) reminder.see(key);
    }
  }
  try {
    start_from(picture, options);
  } catch (const common::InputError&) {
    reminder.remind();
    throw;
  }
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
  std::optional<std::string> start_path;
  parser.since(3, [&] {
    parser.add("--start FILE", "start from the index in FILE, as print shows it",
               [&](const std::string& path) { start_path = path; });
    parser.add_flag("--stats", "print the size and load of the index on standard error",
                    options.stats);
  });
  parser.parse(arguments, 0, 0);

  BinaryKeysReminder reminder(context, options.binary_keys);
  if (start_path) load_start(context, *start_path, options, reminder);
  options.check();
  options.note_odd_load(context);
  return run_scheme(context, options, nullptr, reminder);
}

int run_script(const common::Context& context, const CourseOptions& options,
               std::string_view script, std::ostream& out) {
  const common::Script streams{script, out};
  BinaryKeysReminder reminder(context, options.binary_keys);
  return run_scheme(context, options, &streams, reminder);
}

}  // namespace linhash
