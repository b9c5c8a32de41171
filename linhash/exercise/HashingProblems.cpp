#include "linhash/exercise/HashingProblems.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstddef>
#include <sstream>
#include <string_view>
#include <utility>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"
#include "linhash/ExtendibleHashIdx.hpp"
#include "linhash/LinHashIdx.hpp"
#include "linhash/StaticHashIdx.hpp"
#include "linhash/exercise/Keys.hpp"

namespace linhash {
namespace {

using common::concat;
using common::counted;
using common::joined;

// What can be worked by hand in ten minutes.
constexpr std::size_t kFewestKeys = 8;
constexpr std::size_t kMostKeys = 20;
constexpr std::size_t kMostInitialBuckets = 16;
constexpr std::size_t kMostSplits = 8;
constexpr unsigned kMostHashBits = 16;
constexpr unsigned kUsualMostDepth = 4;

constexpr std::string_view kChains =
    "A bucket is a primary page and a chain of overflow pages. A key goes to the first page with "
    "room, or else to a new overflow page.";

/// Enough for about three splits, or a few overflow pages.
std::size_t key_count(const Config& config) {
  const SplitRule& rule = config.split_rule;
  std::size_t keys = config.initial_num_buckets * config.max_bucket_size * 3 / 2;
  if (rule.kind == SplitRule::Kind::kEvery) keys = 3 * rule.period + 1;
  if (rule.kind == SplitRule::Kind::kLoad) {
    const std::size_t room = (config.initial_num_buckets + 3) * config.max_bucket_size;
    keys = static_cast<std::size_t>(rule.max_load * static_cast<double>(room));
  }
  return std::clamp(keys, kFewestKeys, kMostKeys);
}

/// Inserts the keys of a problem, and notes what the index reports.
struct InsertLog {
  InsertLog(common::Random& random, const HashingPlan& wanted)
      : plan(wanted),
        sample(draw_keys(random, plan.config, key_count(plan.config), plan.binary_keys)) {}

  template <typename Index>
  void insert_all() {
    Index index(plan.config, Observer(this));
    for (; current < sample.keys.size() && splits <= kMostSplits; ++current) {
      index.insert(sample.keys[current]);
      if (effects.empty()) continue;
      history += concat("\n- ", sample.tokens[current], ": ", joined(effects, ", then "), ".");
      effects.clear();
    }
    std::ostringstream printed;
    index.print(printed);
    const std::string picture = printed.str();
    for (std::size_t at = 0; (at = picture.find("||", at)) != std::string::npos; at += 2) {
      ++overflow_pages;
    }
  }

  void on(const KeyInserted& event) {
    if (event.overflowed) overflowed_keys.push_back(sample.tokens[current]);
  }
  void on(const SplitBegun& event) {
    effects.push_back(concat("bucket ", next, " splits"));
    splits_short_chain = event.keys.size() <= plan.config.max_bucket_size;
    ++splits;
  }
  void on(const KeyDealt& event) {
    const std::size_t newest = plan.config.initial_num_buckets + splits - 1;
    has_split_without_overflow |= splits_short_chain && event.bucket == newest;
  }
  void on(const SplitEnded& event) { next = event.next; }
  void on(const DirectoryResized& event) {
    effects.push_back(concat("the directory doubles to global depth ", event.global_depth));
    ++doublings;
  }
  void on(const BucketSplit& event) {
    // The image's number is the bucket's with one more bit.
    const auto depth = static_cast<unsigned>(std::bit_width(event.image));
    effects.push_back(concat("its bucket splits to local depth ", depth));
    ++splits;
  }

  const HashingPlan& plan;
  SampleKeys sample;
  std::size_t current = 0;           ///< The position of the key being inserted.
  std::vector<std::string> effects;  ///< Of that key.
  std::string history;               ///< A list of the keys that had effects.
  std::vector<std::string> overflowed_keys;
  std::size_t overflow_pages = 0;  ///< At the end.
  std::size_t splits = 0;
  std::size_t doublings = 0;
  std::size_t next = 0;
  bool splits_short_chain = false;  ///< The bucket being split has no overflow page.
  bool has_split_without_overflow = false;
};

void add_stats_questions(common::Problem& problem) {
  problem.conventions.emplace_back(
      "A search reads its bucket's pages in order, until it finds the key, at one I/O for each. "
      "Finding the bucket is free, and no page stays in memory between searches.");
  problem.parts.push_back(
      {"How many buckets and overflow pages are there at the end? What is the load, that is, keys "
       "/ (buckets x keys that a page holds)?",
       "See `buckets`, `overflow_pages` and `load` below."});
  problem.parts.push_back(
      {"Each stored key is then searched for once. How many I/Os does a search take on average?",
       "See `pages_per_search` below: a key counts 1 on a primary page, 2 on the first overflow "
       "page, and so on."});
}

/// Completes a `problem` that has the rules and questions of its scheme.
std::optional<HashingProblem> finish_problem(common::Problem problem, const InsertLog& log,
                                             std::string_view scheme, bool reads_bits) {
  const HashingPlan& plan = log.plan;
  const Config& config = plan.config;
  if (log.splits > kMostSplits || (plan.needs_overflow && log.overflow_pages == 0)) {
    return std::nullopt;
  }
  problem.givens =
      concat("An empty ", scheme, " hashing index has ",
             counted(config.initial_num_buckets, "bucket"), ", and a page holds ",
             counted(config.max_bucket_size, "key"), ". Insert these keys, in this order:\n\n",
             common::code_block(joined(log.sample.tokens, " ") + '\n'));
  if (config.using_hash || (reads_bits && !plan.binary_keys)) {
    problem.givens += '\n' + hash_table_text(log.sample, config, reads_bits);
  }
  problem.conventions.insert(problem.conventions.begin(), log.sample.hash_rule);
  problem.conventions.emplace_back(
      "In your drawing, the keys of a bucket may lie on its pages in any order.");
  if (plan.asks_stats) add_stats_questions(problem);
  return HashingProblem{std::move(problem), log.sample.tokens};
}

std::string split_convention(const SplitRule& rule) {
  switch (rule.kind) {
    case SplitRule::Kind::kOverflow:
      return "One split follows each insert whose key lands on an overflow page, new or old.";
    case SplitRule::Kind::kNewPage:
      return "One split follows each insert that adds an overflow page. A key that fits on an old "
             "overflow page causes none.";
    case SplitRule::Kind::kEvery:
      return concat(
          "One split follows each insert whose number, counting from 1, is a multiple of ",
          rule.period, ". An overflow causes none.");
    case SplitRule::Kind::kLoad:
      break;
  }
  return concat(
      "After each insert, splits follow while the load, keys / (buckets x keys that a "
      "page holds), is strictly above ",
      load_text(rule.max_load),
      ". Overflow pages do not count as buckets, and an overflow causes no split.");
}

std::vector<std::string> linear_conventions(const Config& config) {
  return {concat("The buckets are numbered from 0. At first, level = 0 and next = 0. Let R = ",
                 config.initial_num_buckets,
                 " x 2^level. Key k belongs in bucket h(k) mod R, or, if that is below next, in "
                 "bucket h(k) mod 2R."),
          std::string(kChains), split_convention(config.split_rule),
          "A split adds bucket next + R, and redistributes all keys of bucket next by h(k) mod 2R, "
          "onto as few pages as they need. This never causes a further split. Then next goes up "
          "by 1; if it reaches R, it returns to 0 and the level goes up by 1."};
}

std::vector<std::string> extendible_conventions(const Config& config, unsigned depth) {
  const std::string_view end = config.leading_bits ? "first (most" : "last (least";
  std::vector<std::string> conventions = {
      concat("At global depth d, the directory has 2^d slots, and the ", end,
             " significant) d bits of h(k) choose the slot. At first, the global depth and every "
             "local depth are ",
             depth, "."),
      "A bucket is full if its primary page is. If a key's bucket is full, it splits on one more "
      "bit, and both halves get a local depth that is 1 higher. If its local depth was the global "
      "depth, the directory doubles first. This repeats until the key's bucket has room."};
  if (config.hash_bits > 0) {
    conventions.emplace_back(
        "The one exception: if the new key and all the keys of its full bucket have the very same "
        "hash, nothing splits, and the key goes to an overflow page, a new one if need be.");
  }
  return conventions;
}

}  // namespace

void check_workable_by_hand(const Config& config) {
  if (config.initial_num_buckets > kMostInitialBuckets) {
    throw common::UsageError(concat("an index that is drawn by hand starts with at most ",
                                    kMostInitialBuckets, " buckets; lower --buckets"));
  }
  if (config.max_bucket_size >= kMostKeys) {
    throw common::UsageError(concat("a problem has at most ", kMostKeys,
                                    " keys, too few to overfill a page; lower --bucket-size"));
  }
  if (config.hash_bits > kMostHashBits) {
    throw common::UsageError(concat("a hash that is worked by hand has at most ", kMostHashBits,
                                    " bits; lower --hash-bits"));
  }
}

std::optional<HashingProblem> draw_linear_problem(common::Random& random, const HashingPlan& plan) {
  InsertLog log(random, plan);
  log.insert_all<LinHashIdx>();
  if (!log.has_split_without_overflow) return std::nullopt;
  return finish_problem(
      {.conventions = linear_conventions(plan.config),
       .parts = {{"Which keys cause a split, and of which bucket?", "These keys:\n" + log.history},
                 {"Draw the index at the end, with its level and next.",
                  "See below, where `-->` marks next, and `||` comes before an overflow page."}},
       .hardness = {log.splits}},
      log, "linear", false);
}

std::optional<HashingProblem> draw_extendible_problem(common::Random& random,
                                                      const HashingPlan& plan) {
  InsertLog log(random, plan);
  log.insert_all<ExtendibleHashIdx>();
  const auto depth = static_cast<unsigned>(std::countr_zero(plan.config.initial_num_buckets));
  if (log.doublings == 0 || depth + log.doublings > std::max(kUsualMostDepth, depth + 1)) {
    return std::nullopt;
  }
  return finish_problem(
      {.conventions = extendible_conventions(plan.config, depth),
       .parts = {{"Which keys cause splits, and which make the directory double?",
                  "These keys:\n" + log.history},
                 {"Draw the directory and the buckets at the end, with the global depth and each "
                  "local depth."}},
       .hardness = {log.splits, log.doublings}},
      log, "extendible", true);
}

std::optional<HashingProblem> draw_static_problem(common::Random& random, const HashingPlan& plan) {
  InsertLog log(random, plan);
  log.insert_all<StaticHashIdx>();
  if (log.overflow_pages == 0) return std::nullopt;
  return finish_problem(
      {.conventions = {concat("The buckets are numbered from 0, and never split. Key k belongs in "
                              "bucket h(k) mod ",
                              plan.config.initial_num_buckets, "."),
                       std::string(kChains)},
       .parts = {{"Which keys go to an overflow page?", joined(log.overflowed_keys, ", ") + '.'},
                 {"Draw the index at the end.",
                  "See below, where `||` comes before an overflow page."}},
       .hardness = {log.overflow_pages}},
      log, "static", false);
}

std::string load_text(double load) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), load).ptr};
}

}  // namespace linhash
