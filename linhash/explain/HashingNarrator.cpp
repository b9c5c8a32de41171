#include "linhash/explain/HashingNarrator.hpp"

#include <algorithm>
#include <bit>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"

namespace linhash {
namespace {

using common::concat;
using common::counted;
using common::Drawing;

constexpr std::string_view kHashingViews =
#include "linhash/explain/linhash.js.inc"
// The second script builds on the first.
#include "linhash/explain/extendible.js.inc"
    ;

/// The drawing's page for keys on their way to a bucket.
constexpr std::string_view kPending = "pending";
/// The drawing's text that shows the hash at work. What is in brackets stands out.
constexpr std::string_view kWorking = "working";

constexpr std::size_t kMaxDrawnBuckets = 512;

/// The hash as a number.
std::string decimal(const Hash& hash) {
  return hash.negative ? concat(static_cast<std::int64_t>(hash.value)) : concat(hash.value);
}

}  // namespace

HashingNarrator::HashingNarrator(const Config& config, common::Trace& trace)
    : config_(config),
      drawing_(trace.drawing()),
      buckets_(config.initial_num_buckets),
      trace_(trace) {}

void HashingNarrator::on(const KeyFound& event) {
  const std::string way = begin_lookup("Insert", event.key, event.bucket);
  find(event.key, event.bucket);
  step(concat(way, " Bucket ", name_of(event.bucket), " has the key already, so nothing changes."));
}

void HashingNarrator::on(const KeyInserted& event) {
  drawing_.require_at_most(Drawing::kMaxItems, ++keys_, "keys");
  const std::string way = begin_lookup("Insert", event.key, event.bucket);
  ask_about_insertion(event);
  const std::size_t pages = pages_of(event.bucket);
  place(event.key, 0, event.bucket);
  const bool new_page = pages_of(event.bucket) > pages;
  reads_ += pages;
  writes_ += new_page ? 2 : 1;  // The page before a new one gains a link.
  const std::string bucket = name_of(event.bucket);
  step(concat(way,
              event.overflowed
                  ? concat(" Bucket ", bucket, "'s first page is full, so the key goes to ",
                           new_page ? "a new" : "its last", " overflow page.")
                  : concat(" The key goes to bucket ", bucket, "."),
              after_insertion(event)));
}

void HashingNarrator::on(const KeySought& event) {
  const std::string way = begin_lookup("Search", event.key, event.bucket);
  const std::size_t pages =
      event.found ? pages_for(position_of(event.key, event.bucket) + 1) : pages_of(event.bucket);
  drawing_.mark(page_of(event.bucket));
  drawing_.ask_for_number(
      {"search", concat("How many pages of bucket ", name_of(event.bucket), " does the search for ",
                        shown_name(event.key), " read? It stops if it finds the key.")},
      pages);
  drawing_.explain_answer(concat("The search reads ", counted(pages, "page"), "."));
  if (event.found) {
    find(event.key, event.bucket);
  } else {
    reads_ += pages;
  }
  step(concat(way, " Bucket ", name_of(event.bucket),
              event.found ? " has the key." : " does not have the key, so it is absent."));
}

void HashingNarrator::on(const KeyRemoved& event) {
  const std::string way = begin_lookup("Delete", event.key, event.bucket);
  const std::string bucket = name_of(event.bucket);
  const std::size_t pages = pages_of(event.bucket);
  reads_ += pages;
  drawing_.mark(page_of(event.bucket));
  if (!event.found) {
    return step(concat(way, " Bucket ", bucket, " does not have the key, so nothing changes."));
  }
  DrawnChain& chain = chains_[event.bucket];
  --chain.size;
  --keys_;
  if (drawing_.recording()) {
    const std::size_t position = position_of(event.key, event.bucket);
    chain.keys.erase(chain.keys.begin() + static_cast<std::ptrdiff_t>(position));
    drawing_.remove(page_of(event.bucket), position);
    drawing_.spend(kPending, 0);
    // The pages from the key's own onwards change, or else the one that loses its link.
    writes_ += std::max<std::size_t>(1, pages_of(event.bucket) + 1 - pages_for(position + 1));
  }
  step(concat(way, " The key leaves bucket ", bucket,
              chain.size == 0                  ? ", which is now empty."
              : pages_of(event.bucket) < pages ? ". The chain closes up, and an overflow page goes."
                                               : "."));
}

void HashingNarrator::on(const KeyDealt& event) {
  drawing_.mark(kPending, split_.redistributed);
  ask_for_bucket(event.key, "rehashed to", event.bucket, true);
  drawing_.spend(kPending, split_.redistributed);
  place(event.key, split_.redistributed++, event.bucket);
  mark_keys(split_.image);
  step(concat("Rehash ", introduced(event.key), ": ",
              split_route(key_hash(event.key, config_), event.bucket), ", so it ",
              event.bucket == split_.bucket ? "stays in" : "moves to", " bucket ",
              name_of(event.bucket), "."));
}

std::string HashingNarrator::adopt(const IndexState& start) {
  if (!start.chains.empty()) buckets_ = start.chains.size();
  for (const IndexState::Chain& chain : start.chains) {
    chains_[chain.bucket] = {chain.keys.size(), chain.keys};
    keys_ += chain.keys.size();
  }
  drawing_.require_at_most(Drawing::kMaxItems, keys_, "keys");
  if (keys_ == 0) return counted(buckets_, "empty bucket");
  return concat(counted(keys_, "key"), " in ", counted(buckets_, "bucket"));
}

void HashingNarrator::begin_scene(std::string_view view, std::string_view title,
                                  const std::string& variant) {
  drawing_.require_at_most(Drawing::kMaxPages, buckets_, "buckets at the start");
  drawing_.begin_scene(
      {view, kHashingViews}, title,
      concat(counted(buckets_, "bucket"), " at the start, ",
             counted(config_.max_bucket_size, "key"), " a page",
             config_.hash_bits > 0 ? concat(", hash = key mod 2^", config_.hash_bits) : "",
             variant));
  drawing_.set("capacity", config_.max_bucket_size);
  drawing_.begin_phase("Start");
  for (const auto& [bucket, chain] : chains_) {
    for (const std::string& key : chain.keys) drawing_.add(page_of(bucket), {shown_name(key)});
  }
}

std::string HashingNarrator::begin_lookup(std::string_view phase, const std::string& key,
                                          std::size_t bucket) {
  drawing_.begin_phase(phase);
  drawing_.clear(kPending);
  drawing_.add(kPending, {shown_name(key)});
  ask_for_bucket(key, phase == "Insert" ? "sent to" : "looked for in", bucket, false);
  std::string way =
      concat(phase, " ", introduced(key), ": ", route(key_hash(key, config_), bucket), ".");
  if (buckets_ > 1) drawing_.explain_answer(way);
  return way;
}

void HashingNarrator::begin_split(std::size_t bucket, std::size_t image,
                                  const std::vector<std::string>& keys) {
  drawing_.require_at_most(kMaxDrawnBuckets, ++buckets_, "buckets");
  reads_ += pages_of(bucket);
  chains_[bucket] = {};
  split_ = {bucket, image};
  clear_pending();
  drawing_.clear(page_of(bucket));
  drawing_.mark(page_of(bucket));
  drawing_.mark(page_of(image));
  for (std::size_t i = 0; drawing_.recording() && i < keys.size(); ++i) {
    drawing_.add(kPending, {shown_name(keys[i])});
    drawing_.mark(kPending, i);
  }
}

std::string HashingNarrator::describe_redistribution(const std::string& subject,
                                                     const std::vector<std::string>& keys) const {
  if (keys.empty()) return "There are no keys to redistribute.";
  const auto name = [this](const std::string& key) { return shown_name(key); };
  return concat(subject, " redistributes the keys ", common::listed(keys, name), ".");
}

void HashingNarrator::move_chain(std::size_t from, std::size_t to) {
  std::swap(chains_[from], chains_[to]);
  drawing_.copy_page(page_of(from), page_of(to));
  drawing_.clear(page_of(from));
}

void HashingNarrator::mark_keys(std::size_t bucket) {
  for (std::size_t i = 0; drawing_.recording() && i < keys_in(bucket); ++i) {
    drawing_.mark(page_of(bucket), i);
  }
}

void HashingNarrator::clear_pending() {
  drawing_.clear(kPending);
  drawing_.write(kWorking, "");
}

void HashingNarrator::step(const std::string& sentence) {
  draw_counts();
  drawing_.count("buckets", buckets_);
  drawing_.count("keys", keys_);
  drawing_.count("page reads", reads_);
  drawing_.count("page writes", writes_);
  trace_.step(sentence);
}

void HashingNarrator::show_bits(const Hash& hash, unsigned used, const std::string& result) {
  const std::size_t wanted = std::max<std::size_t>(BITSET_LEN, bits_in_use() + 1);
  std::string digits = binary(hash.value, hash.bits > 0 ? hash.bits : 64);
  // From here on the bit that is read first is the first digit. A hash that runs out has zeros.
  if (!config_.leading_bits) std::reverse(digits.begin(), digits.end());
  const std::string more = digits.size() > wanted ? "…" : "";
  digits.resize(std::clamp<std::size_t>(digits.size(), used, wanted), '0');
  if (config_.leading_bits) {
    digits = concat("[", digits.substr(0, used), "]", digits.substr(used), more);
  } else {
    digits = concat(more, std::string(digits.rbegin(), digits.rend() - used), "[",
                    std::string(digits.rend() - used, digits.rend()), "]");
  }
  drawing_.write(kWorking, concat(digits, result.empty() ? "" : " → ", result));
}

std::string HashingNarrator::divide(const Hash& hash, std::size_t divisor) {
  const std::size_t bucket = hash.mod(divisor);
  if (std::has_single_bit(divisor)) {
    show_bits(hash, static_cast<unsigned>(std::countr_zero(divisor)), concat(bucket));
  } else {
    const std::string number = decimal(hash);
    drawing_.write(kWorking, concat(number.size() > 11 ? "hash" : number, " mod ", divisor, " = [",
                                    bucket, "]"));
  }
  return concat(decimal(hash), " mod ", divisor, " = ", bucket);
}

std::string HashingNarrator::describe_arrival(const std::string& key, std::size_t bucket) {
  drawing_.mark(page_of(bucket));
  return concat(shown_name(key), " belongs in bucket ", name_of(bucket), ", which has ",
                counted(keys_in(bucket), "key"), ". A page holds ", config_.max_bucket_size, ".");
}

std::string HashingNarrator::page_of(std::size_t bucket) { return concat("bucket ", bucket); }

std::size_t HashingNarrator::pages_for(std::size_t keys) const {
  return keys == 0 ? 1 : (keys - 1) / config_.max_bucket_size + 1;
}

std::string HashingNarrator::shown_name(const std::string& key) const {
  return common::printable(key_name(key, config_));
}

std::string HashingNarrator::introduced(const std::string& key) const {
  const Hash hash = key_hash(key, config_);
  const std::string bits = binary(hash.value, hash.bits);
  if (bits.empty() || bits == key_name(key, config_)) return shown_name(key);
  return concat(shown_name(key), " (hash ", bits, ")");
}

void HashingNarrator::ask_for_bucket(const std::string& key, std::string_view verb,
                                     std::size_t bucket, bool in_split) {
  if (!drawing_.recording() || buckets_ == 1) return;
  const Hash hash = key_hash(key, config_);
  const bool by_bits = std::has_single_bit(config_.initial_num_buckets);
  if (by_bits) {
    show_bits(hash, 0, "");
  } else {
    drawing_.write(kWorking, "");
  }
  const bool is_hashed = config_.using_hash && hash.bits == 0;
  std::string given;
  if (by_bits && (is_hashed || hash.negative)) {
    given = concat(" Its hash ends in the bits ", binary(hash.value, bits_in_use() + 2), ".");
  } else if (is_hashed) {
    // Nobody divides 20 digits by hand. Every divisor in use divides this one.
    const std::size_t divisor = config_.initial_num_buckets << bits_in_use();
    given = concat(" Its hash mod ", divisor, " is ", hash.mod(divisor), ".");
  } else if (hash.bits > 0 && key_name(key, config_) == binary(hash.value, hash.bits)) {
    given = " The key is its own hash, in binary.";
  } else if (hash.negative) {
    given = " A remainder is never negative.";
  }
  drawing_.ask_for_page({"bucket", concat("Which bucket is ", introduced(key), " ", verb, "?",
                                          given, " ", addressing(in_split))},
                        "bucket ", {page_of(bucket)});
}

std::size_t HashingNarrator::position_of(const std::string& key, std::size_t bucket) {
  const std::vector<std::string>& keys = chains_[bucket].keys;
  return static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
}

void HashingNarrator::find(const std::string& key, std::size_t bucket) {
  const std::size_t position = position_of(key, bucket);
  drawing_.mark(page_of(bucket), position);
  reads_ += pages_for(position + 1);
}

void HashingNarrator::place(const std::string& key, std::size_t index, std::size_t bucket) {
  ++chains_[bucket].size;
  if (drawing_.recording()) chains_[bucket].keys.push_back(key);
  drawing_.copy_cell(kPending, index, page_of(bucket));
  drawing_.mark(kPending, index);
}

}  // namespace linhash
