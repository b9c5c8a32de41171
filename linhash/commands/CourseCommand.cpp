#include "linhash/commands/CourseCommand.hpp"

#include "common/cli/OptionParser.hpp"
#include "common/cli/Prompt.hpp"
#include "linhash/LinHashIdx.hpp"
#include "linhash/explain/Narrator.hpp"

namespace linhash {
namespace {

constexpr std::int64_t kMaxInitialBuckets = 1 << 24;
constexpr std::int64_t kMaxBucketSize = 1'000'000'000;

constexpr std::string_view kAbout =
    "A linear hashing index. Standard input holds these, separated by white space:\n"
    "  KEY    insert a key, a 32-bit integer\n"
    "  print  show the level and the buckets; --> marks the next to split\n"
    "  help   list these commands\n"
    "  exit   stop, as does the end of the input (Ctrl-D)";

}  // namespace

int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands) {
  Config config;
  common::TextOptions text = context.text_options();
  common::TraceOptions tracing;
  common::OptionParser parser({.path = "linhash.exe",
                               .about = kAbout,
                               .example = "echo 1 13 17 2 print | linhash.exe --bucket-size 2",
                               .subcommands = subcommands,
                               .reads_input = true});
  parser.add_integer("--buckets N",
                     common::with_default("initial buckets, a power of two", INITIAL_NUM_BUCKETS),
                     config.initial_num_buckets, 1, kMaxInitialBuckets);
  parser.add_integer("--bucket-size S", common::with_default("keys in a page", MAX_BUCKET_SIZE),
                     config.max_bucket_size, 1, kMaxBucketSize);
  parser.add_flag("--string-keys", "every token but print and exit is a key", config.using_hash);
  parser.add_encoding(text);
  tracing.add_to(parser);
  parser.parse(arguments, 0, 0);

  common::Prompt prompt(context);
  common::Trace trace(context, tracing, prompt.writer());
  Narrator narrator(config, trace);
  LinHashIdx index(config, Observer(trace.wanted() ? &narrator : nullptr));
  narrator.introduce();
  const std::string_view hint = config.using_hash
                                    ? "Type words to insert them, or print or exit."
                                    : "Type integers to insert them, or print, help or exit.";
  bool has_printed = false;
  const int status = prompt.run(hint, text, [&](std::string_view token) {
    if (token == "print") {
      index.print(prompt.out());
      has_printed = true;
    } else if (token == "help" && !config.using_hash) {
      prompt.out() << kAbout << '\n';
    } else {
      index.insert(std::string(token));
    }
  });
  if (!has_printed && !trace.wanted())
    context.hint("the input had no print command, which shows the index");
  return trace.finish() ? status : 1;
}

}  // namespace linhash
