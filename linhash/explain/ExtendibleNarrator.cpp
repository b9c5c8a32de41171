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
  drawing_.mark(page_of(event.bucket));
  step(concat(way, " Bucket ", name_of(event.bucket), " is full, so it has to split."));
}

void ExtendibleNarrator::on(const DirectoryResized& event) {
  const unsigned old_depth = global_depth_;
  global_depth_ = event.global_depth;
  const std::string result = concat(" to ", counted(std::size_t{1} << global_depth_, "slot"),
                                    ", at global depth ", global_depth_, ".");
  if (global_depth_ < old_depth) {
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
