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

constexpr std::int64_t kMaxInitialBuckets = 1 << 24;
constexpr std::int64_t kMaxBucketSize = 1'000'000'000;
/// At this load, one key makes up to a hundred buckets.
constexpr double kLeastLoad = 0.01;

constexpr std::string_view kAbout =
    "A linear hashing index. Standard input holds these, separated by white space:\n"
    "  KEY         insert a key, a 32-bit integer\n"
    "  NAME=BITS   insert a key with a given binary hash, such as Perryridge=1111\n"
    "  search KEY  say whether the key is there\n"
    "  delete KEY  remove it\n"
    "  print       show the level and the buckets; --> marks the next to split\n"
    "  help        list these commands\n"
    "  exit        stop, as does the end of the input (Ctrl-D)";

enum class PromptScheme { kLinear, kExtendible, kStatic };

struct PromptOptions {
  Config config;
  common::TextOptions text;
  common::TraceOptions tracing;
  PromptScheme scheme = PromptScheme::kLinear;
  bool has_split = false;
  bool has_bits = false;
};

SplitRule parse_split_rule(std::string_view text) {
  using Kind = SplitRule::Kind;
  const std::string_view number = text.substr(text.find(':') + 1);
  if (text == "overflow") return {.kind = Kind::kOverflow};
  if (text == "new-page") return {.kind = Kind::kNewPage};
  if (text.starts_with("load:")) {
    if (text.ends_with('%')) {
      throw common::UsageError("a load is a fraction: for 80%, write load:0.8");
    }
    return {.kind = Kind::kLoad, .max_load = common::parse_real(number, kLeastLoad, 1000)};
  }
  if (text.starts_with("every:")) {
    const auto period = static_cast<std::size_t>(common::parse_integer(number, 1, kMaxBucketSize));
    return {.kind = Kind::kEvery, .period = period};
  }
  throw common::UsageError(common::quote(text) +
                           " is not one of overflow, new-page, load:X, every:N");
}

void add_variants(common::OptionParser& parser, PromptOptions& options) {
  parser.add(
      "--scheme NAME", "linear (default), extendible or static", [&](const std::string& name) {
        options.scheme =
            common::parse_choice<PromptScheme>(name, {{"linear", PromptScheme::kLinear},
                                                      {"extendible", PromptScheme::kExtendible},
                                                      {"static", PromptScheme::kStatic}});
      });
  parser.add("--split RULE", "linear: overflow (default), new-page, load:X or every:N",
             [&](const std::string& rule) {
               options.config.split_rule = parse_split_rule(rule);
               options.has_split = true;
             });
  parser.add_integer("--hash-bits N", "the hash is the key mod 2^N", options.config.hash_bits, 1,
                     64);
  parser.add("--bits END", "extendible: use the low (default) or high bits of the hash",
             [&](const std::string& end) {
               options.config.leading_bits =
                   common::parse_choice<bool>(end, {{"low", false}, {"high", true}});
               options.has_bits = true;
             });
}

void check_variants(const PromptOptions& options) {
  if (options.has_split && options.scheme != PromptScheme::kLinear) {
    throw common::UsageError("--split is for --scheme linear only");
  }
  if (options.has_bits && options.scheme != PromptScheme::kExtendible) {
    throw common::UsageError("--bits is for --scheme extendible only");
  }
  const Config& config = options.config;
  if (config.leading_bits && config.using_hash && config.hash_bits == 0) {
    throw common::UsageError("--bits high needs --hash-bits, to know where a hash starts");
  }
}

template <typename Index, typename IndexNarrator>
int run_prompt(const common::Context& context, const PromptOptions& options) {
  const Config& config = options.config;
  common::Prompt prompt(context, {.commands = {"print", "help", "search", "delete"},
                                  .words_are_keys = config.using_hash,
                                  .keyed_words = {{"search", "search"},
                                                  {"find", "search"},
                                                  {"delete", "delete"},
                                                  {"del", "delete"},
                                                  {"remove", "delete"}}});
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

}  // namespace

int run_course(const common::Context& context, common::Arguments arguments,
               std::span<const common::Command> subcommands) {
  PromptOptions options{.text = context.text_options()};
  Config& config = options.config;
  common::OptionParser parser({.path = "linhash.exe",
                               .about = kAbout,
                               .example = "echo 1 13 17 2 print | linhash.exe --bucket-size 2",
                               .subcommands = subcommands,
                               .reads_input = true});
  parser.add_integer("--buckets N", common::with_default("initial buckets", INITIAL_NUM_BUCKETS),
                     config.initial_num_buckets, 1, kMaxInitialBuckets);
  parser.add_integer("--bucket-size S", common::with_default("keys in a page", MAX_BUCKET_SIZE),
                     config.max_bucket_size, 1, kMaxBucketSize);
  parser.add_flag("--string-keys", "every token but print and exit is a key", config.using_hash);
  parser.add_encoding(options.text);
  options.tracing.add_to(parser);
  parser.since(2, [&] { parser.group("other textbooks", [&] { add_variants(parser, options); }); });
  parser.parse(arguments, 0, 0);
  check_variants(options);

  if (options.scheme == PromptScheme::kExtendible) {
    return run_prompt<ExtendibleHashIdx, ExtendibleNarrator>(context, options);
  }
  if (options.scheme == PromptScheme::kStatic) {
    return run_prompt<StaticHashIdx, StaticNarrator>(context, options);
  }
  return run_prompt<LinHashIdx, LinearNarrator>(context, options);
}

}  // namespace linhash
