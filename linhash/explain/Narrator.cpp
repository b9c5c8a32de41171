// The index lives in memory, so its page reads and writes are those that it would need on a disk
// with no cache.

#include "linhash/explain/Narrator.hpp"

#include <algorithm>
#include <bit>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"
#include "linhash/LinHashIdx.hpp"

namespace linhash {
namespace {

using common::concat;
using common::counted;
using common::Drawing;
using common::printable;

constexpr common::Drawing::View kView{
    "linhash",
#include "linhash/explain/linhash.js.inc"
};

/// The drawing's page for keys on their way to a bucket.
constexpr std::string_view kHand = "hand";

std::string bucket_page(std::size_t bucket) { return concat("bucket ", bucket); }

}  // namespace

Narrator::Narrator(const Config& config, common::Trace& trace)
    : config_(config),
      trace_(trace),
      drawing_(trace.drawing()),
      buckets_(config.initial_num_buckets) {}

void Narrator::introduce() {
  drawing_.require_at_most(Drawing::kMaxPages, buckets_, "buckets at the start");
  drawing_.begin_scene(kView, "Linear hashing",
                       concat(counted(buckets_, "bucket"), " at the start, ",
                              counted(config_.max_bucket_size, "key"), " a page"));
  drawing_.set("capacity", config_.max_bucket_size);
  drawing_.set("bits shown", BITSET_LEN);
  drawing_.begin_phase("Start");
  step(concat("The index starts at level 0 with ", counted(buckets_, "empty bucket"),
              ". A page holds ", counted(config_.max_bucket_size, "key"),
              ", and next = 0 is the first bucket to split."));
}

void Narrator::on(const KeyFound& event) {
  const std::string route = begin_insert(event.key);
  const std::vector<std::string>& chain = chains_[event.bucket];
  const auto position =
      static_cast<std::size_t>(std::find(chain.begin(), chain.end(), event.key) - chain.begin());
  drawing_.mark(bucket_page(event.bucket), position);
  reads_ += pages_for(position + 1);
  step(concat(route, " Bucket ", event.bucket, " has the key already, so nothing changes."));
}

void Narrator::on(const KeyInserted& event) {
  drawing_.require_at_most(Drawing::kMaxItems, ++keys_, "keys");
  const std::string route = begin_insert(event.key);
  const std::size_t pages = pages_of(event.bucket);
  place(event.key, 0, event.bucket);
  const bool new_page = pages_of(event.bucket) > pages;
  reads_ += pages;
  writes_ += new_page ? 2 : 1;  // The page before a new one gains a link.
  step(event.overflowed
           ? concat(route, " Bucket ", event.bucket, "'s first page is full, so the key goes to ",
                    new_page ? "a new" : "its last", " overflow page.")
           : concat(route, " The key goes to bucket ", event.bucket, "."));
}

void Narrator::on(const SplitBegun& event) {
  reads_ += pages_of(next_);
  chains_[next_].clear();
  dealt_ = 0;
  drawing_.begin_phase("Split");
  drawing_.set("hashing", 0);
  drawing_.clear(bucket_page(next_));
  drawing_.mark(bucket_page(next_));
  drawing_.mark(bucket_page(buckets_++));
  drawing_.clear(kHand);
  for (std::size_t i = 0; i < event.keys.size(); ++i) {
    drawing_.add(kHand, {printable(event.keys[i])});
    drawing_.mark(kHand, i);
  }
  step(concat("The overflow splits bucket next = ", next_, ", and bucket ", buckets_ - 1,
              " is added. ",
              event.keys.empty() ? "There are no keys to deal out."
                                 : concat("h", level_ + 1, " deals out the keys ",
                                          common::listed(event.keys, printable), ".")));
}

void Narrator::on(const KeyDealt& event) {
  drawing_.ask({.text = concat("Which bucket is ", printable(event.key), " dealt to?"),
                .among = "bucket ",
                .right = {bucket_page(event.bucket)}});
  drawing_.spend(kHand, dealt_);
  place(event.key, dealt_++, event.bucket);
  for (std::size_t i = 0; drawing_.recording() && i < chains_[buckets_ - 1].size(); ++i) {
    drawing_.mark(bucket_page(buckets_ - 1), i);
  }
  step(concat("Deal ", printable(event.key), ": ", apply_hash(event.key, level_ + 1), ", so it ",
              event.bucket == next_ ? "stays in" : "moves to", " bucket ", event.bucket, "."));
}

void Narrator::on(const SplitEnded& event) {
  const std::size_t image = buckets_ - 1;
  writes_ += pages_of(next_) + pages_of(image);
  drawing_.set("hashing", 0);
  drawing_.clear(kHand);
  for (std::size_t i = 0; i < chains_[image].size(); ++i) drawing_.mark(bucket_page(image), i);
  const std::string moved =
      concat("The split moved ", counted(chains_[image].size(), "key"), " to bucket ", image, ". ");
  next_ = event.next;
  if (event.level == level_) return step(concat(moved, "next advances to ", next_, "."));

  level_ = event.level;
  drawing_.begin_phase("New level");
  step(concat(moved, "Every bucket of the round has split, so level ", level_, " begins with ",
              buckets_, " buckets, and next returns to 0."));
}

std::size_t Narrator::pages_for(std::size_t keys) const {
  return keys == 0 ? 1 : (keys - 1) / config_.max_bucket_size + 1;
}

std::string Narrator::apply_hash(const std::string& key, unsigned level) {
  const std::uint64_t hash = custom_hash(key, config_.using_hash);
  const std::size_t modulus = config_.initial_num_buckets << level;
  drawing_.set("hashing", 1);
  drawing_.set("hash", static_cast<std::uint32_t>(hash));
  drawing_.set("bits used", static_cast<unsigned>(std::countr_zero(modulus)));
  return concat("h", level, " = ", config_.using_hash ? concat(hash) : key, " mod ", modulus, " = ",
                hash % modulus);
}

std::string Narrator::begin_insert(const std::string& key) {
  drawing_.begin_phase("Insert");
  drawing_.clear(kHand);
  drawing_.add(kHand, {printable(key)});
  const std::string first = concat("Insert ", printable(key), ": ", apply_hash(key, level_));
  if (custom_hash(key, config_.using_hash) % round_size() >= next_) {
    return concat(first, ", which is not below next = ", next_, ", so h", level_, " decides.");
  }
  return concat(first, ", which is below next = ", next_, " and has split, so ",
                apply_hash(key, level_ + 1), " decides.");
}

void Narrator::place(const std::string& key, std::size_t index, std::size_t bucket) {
  chains_[bucket].push_back(key);
  drawing_.copy_cell(kHand, index, bucket_page(bucket));
  drawing_.mark(kHand, index);
}

void Narrator::step(const std::string& sentence) {
  drawing_.set("bits", static_cast<unsigned>(std::countr_zero(round_size())));
  drawing_.count("level", level_);
  drawing_.count("next", next_);
  drawing_.count("buckets", buckets_);
  drawing_.count("keys", keys_);
  drawing_.count("page reads", reads_);
  drawing_.count("page writes", writes_);
  trace_.step(sentence);
}

}  // namespace linhash
