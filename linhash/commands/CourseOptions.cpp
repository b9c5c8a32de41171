#include "linhash/commands/CourseOptions.hpp"

#include <cstdint>
#include <sstream>
#include <string>
#include <string_view>

namespace linhash {
namespace {

constexpr std::int64_t kMaxInitialBuckets = 1 << 24;
constexpr std::int64_t kMaxBucketSize = 1'000'000'000;
/// At this load, one key makes up to a hundred buckets.
constexpr double kLeastLoad = 0.01;
/// Nobody wants chains of this many pages, so such a load is meant as a percentage.
constexpr double kLeastOddLoad = 5;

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

void add_variants(common::OptionParser& parser, CourseOptions& options) {
  parser.add(
      "--scheme NAME", "linear (default), extendible or static", [&](const std::string& name) {
        options.scheme =
            common::parse_choice<PromptScheme>(name, {{"linear", PromptScheme::kLinear},
                                                      {"extendible", PromptScheme::kExtendible},
                                                      {"static", PromptScheme::kStatic}});
        options.has_scheme = true;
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
  parser.since(3, [&] {
    parser.add_flag("--binary-keys", "a key such as 0101 is its own hash", options.binary_keys);
  });
}

}  // namespace

void CourseOptions::add_to(common::OptionParser& parser) {
  parser.add("--buckets N", common::with_default("initial buckets", INITIAL_NUM_BUCKETS),
             [this](const std::string& count) {
               config.initial_num_buckets =
                   static_cast<std::size_t>(common::parse_integer(count, 1, kMaxInitialBuckets));
               has_buckets = true;
             });
  parser.add_integer("--bucket-size S", common::with_default("keys in a page", MAX_BUCKET_SIZE),
                     config.max_bucket_size, 1, kMaxBucketSize);
  parser.add_flag("--string-keys", "every token but print and exit is a key", config.using_hash);
  parser.since(2, [&] { parser.group("other textbooks", [&] { add_variants(parser, *this); }); });
}

void CourseOptions::check() const {
  if (binary_keys && config.using_hash) {
    throw common::UsageError("--binary-keys and --string-keys both say what a key is; give one");
  }
  if (has_split && scheme != PromptScheme::kLinear) {
    throw common::UsageError("--split is for --scheme linear only");
  }
  if (has_bits && scheme != PromptScheme::kExtendible) {
    throw common::UsageError("--bits is for --scheme extendible only");
  }
  if (config.leading_bits && config.using_hash && config.hash_bits == 0) {
    throw common::UsageError("--bits high needs --hash-bits, to know where a hash starts");
  }
}

void CourseOptions::note_odd_load(const common::Context& context) const {
  const double load = config.split_rule.max_load;
  if (load < kLeastOddLoad) return;
  std::ostringstream text;
  text << "load:" << load << " waits until the buckets hold " << load << " pages each; for " << load
       << "%, write load:" << load / 100;
  context.note(text.str());
}

common::KeyForm CourseOptions::key_form() const {
  if (config.using_hash) return common::KeyForm::kAnyToken;
  return binary_keys ? common::KeyForm::kBits : common::KeyForm::kInteger;
}

}  // namespace linhash
