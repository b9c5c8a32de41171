#include "linhash/explain/ExtendibleNarrator.hpp"

#include <algorithm>
#include <bit>

#include "common/trace/Phrases.hpp"

namespace linhash {
namespace {

using common::concat;
using common::counted;

/// Names the drawing's number for a bucket: its local depth + 1, or 0 once the bucket has gone.
std::string depth_number(std::size_t bucket) { return concat("depth ", bucket); }

}  // namespace

ExtendibleNarrator::ExtendibleNarrator(const Config& config, common::Trace& trace)
    : HashingNarrator(config, trace),
      initial_depth_(static_cast<unsigned>(std::countr_zero(config.initial_num_buckets))),
      global_depth_(initial_depth_) {}

void ExtendibleNarrator::introduce(const IndexState& start) {
  const std::string contents = adopt(start);
  const std::string_view side = config_.leading_bits ? "left" : "right";
  begin_scene("extendible", "Extendible hashing", config_.leading_bits ? ", leading bits" : "");
  drawing_.set("leading bits", config_.leading_bits ? 1 : 0);
  if (start.chains.empty()) {
    for (std::size_t i = 0; drawing_.recording() && i < buckets_; ++i) set_depth(i, initial_depth_);
  } else {
    global_depth_ = start.global_depth;
    for (const IndexState::Chain& chain : start.chains) set_depth(chain.bucket, chain.local_depth);
  }
  step(concat("The index starts at global depth ", global_depth_, " with ", contents,
              ". A page holds ", counted(config_.max_bucket_size, "key"),
              ", and a hash is read from the ", side, "."));
}

void ExtendibleNarrator::on(const BucketFull& event) {
  const std::string way = begin_lookup("Insert", event.key, event.bucket);
  full_bucket_ = event.bucket;
  has_doubled_ = false;
  ask_whether_it_splits(event.key, event.bucket, true);
  step(concat(way, " Bucket ", name_of(event.bucket), " is full, so it has to split."));
}

void ExtendibleNarrator::on(const DirectoryResized& event) {
  const unsigned old_depth = global_depth_;
  has_doubled_ = event.global_depth > old_depth;
  if (has_doubled_) ask_about_split(true);
  global_depth_ = event.global_depth;
  const std::string result = concat(" to ", counted(std::size_t{1} << global_depth_, "slot"),
                                    ", at global depth ", global_depth_, ".");
  if (!has_doubled_) {
    drawing_.begin_phase("Halve");
    return step(
        concat("No bucket has local depth ", old_depth, ", so the directory halves", result));
  }
  drawing_.begin_phase("Double");
  drawing_.mark(page_of(full_bucket_));
  step(concat("Bucket ", name_of(full_bucket_), "'s local depth equals the global depth, ",
              old_depth, ", so the directory doubles", result));
}

void ExtendibleNarrator::on(const BucketSplit& event) {
  if (!has_doubled_) ask_about_split(false);
  const std::string old_name = name_of(event.bucket);
  const unsigned depth = depth_of(event.bucket) + 1;
  writes_ += pages_of(event.bucket) + 1;  // Keys that need overflow pages stay together.
  drawing_.begin_phase("Split");
  begin_split(event.bucket, event.image, event.keys);
  set_depth(event.bucket, depth);
  set_depth(event.image, depth);
  const std::string bit =
      concat("Bit ", depth, " from the ", config_.leading_bits ? "left" : "right");
  step(concat("Bucket ", old_name, " splits into ", name_of(event.bucket), " and ",
              name_of(event.image), ", at local depth ", depth, ". ",
              describe_redistribution(bit, event.keys)));
}

void ExtendibleNarrator::on(const BucketsMerged& event) {
  const unsigned depth = depth_of(event.emptied);
  const std::string both = concat("Bucket ", name_of(event.emptied), " is empty, and its buddy ",
                                  name_of(event.buddy), " has the same local depth, ", depth);
  const auto [merged, gone] = std::minmax(event.emptied, event.buddy);
  drawing_.begin_phase("Merge");
  clear_pending();
  drawing_.ask_for_number(
      {"local depth", concat("Bucket ", name_of(event.emptied), " is empty, and merges with its ",
                             "buddy. What is the local depth of the bucket that they make?")},
      depth - 1);
  if (gone == event.buddy) move_chain(gone, merged);
  drawing_.set(depth_number(gone), 0);
  set_depth(merged, depth - 1);
  drawing_.mark(page_of(merged));
  --buckets_;
  ++writes_;
  step(concat(both, ". They merge into bucket ", name_of(merged), ", at local depth ", depth - 1,
              "."));
}

std::string ExtendibleNarrator::route(const Hash& hash, std::size_t bucket) {
  const std::string bits = read_bits(hash, global_depth_);
  if (global_depth_ == 0) return "the directory has one slot, which points to bucket *";
  return concat(bits, ", and that slot points to bucket ", name_of(bucket));
}

std::string ExtendibleNarrator::split_route(const Hash& hash, std::size_t bucket) {
  return read_bits(hash, depth_of(bucket));
}

std::string ExtendibleNarrator::name_of(std::size_t bucket) const {
  const unsigned depth = depth_of(bucket);
  return config_.leading_bits ? concat(binary(reversed_bits(bucket, depth), depth), "*")
                              : concat("*", binary(bucket, depth));
}

std::string ExtendibleNarrator::addressing(bool /*in_split*/) const {
  return concat("A hash is read from the ", config_.leading_bits ? "left" : "right",
                ", and the global depth is ", global_depth_, ".");
}

void ExtendibleNarrator::ask_about_insertion(const KeyInserted& event) {
  ask_whether_it_splits(event.key, event.bucket, false);
}

void ExtendibleNarrator::ask_whether_it_splits(const std::string& key, std::size_t bucket,
                                               bool splits) {
  const std::string arrival = describe_arrival(key, bucket);
  // That keys with equal hashes overflow instead is a convention, and nothing to ask about.
  if (!splits && keys_in(bucket) >= config_.max_bucket_size) return;
  drawing_.ask_whether({"split", arrival + " Does the bucket split?"}, splits);
  if (!splits) drawing_.explain_answer("It has room, so it does not split.");
}

void ExtendibleNarrator::ask_about_split(bool doubles) {
  const unsigned local = depth_of(full_bucket_);
  const std::string facts = concat("Bucket ", name_of(full_bucket_), ", of local depth ", local,
                                   ", splits at global depth ", global_depth_, ". ");
  drawing_.mark(page_of(full_bucket_));
  drawing_.ask_whether({"doubles", facts + "Does the directory double?"}, doubles);
  drawing_.explain_answer("The directory doubles only if the two depths are equal.");
  drawing_.ask_for_number({"local depth", facts + "What is the local depth of its two halves?"},
                          local + 1);
  drawing_.explain_answer(
      concat("One more bit tells the halves apart, which makes ", local + 1, "."));
  drawing_.ask_for_number({"global depth", facts + "What is the global depth afterwards?"},
                          global_depth_ + (doubles ? 1 : 0));
  if (!doubles) drawing_.explain_answer(concat("The global depth stays ", global_depth_, "."));
}

std::string ExtendibleNarrator::after_insertion(const KeyInserted& event) {
  return event.overflowed ? " All its keys have the same hash, so no split could separate them."
                          : "";
}

std::string ExtendibleNarrator::read_bits(const Hash& hash, unsigned count) {
  show_bits(hash, count, "");
  const std::uint64_t bits = config_.leading_bits
                                 ? reversed_bits(reversed_bits(hash.value, hash.bits), count)
                                 : hash.value;
  return concat(config_.leading_bits ? "the first " : "the last ",
                count == 1 ? "bit is " : concat(count, " bits are "), binary(bits, count));
}

unsigned ExtendibleNarrator::depth_of(std::size_t bucket) const {
  const auto changed = depths_.find(bucket);
  return changed == depths_.end() ? initial_depth_ : changed->second;
}

void ExtendibleNarrator::set_depth(std::size_t bucket, unsigned depth) {
  depths_[bucket] = depth;
  drawing_.set(depth_number(bucket), depth + 1);
}

}  // namespace linhash
