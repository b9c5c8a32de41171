#include "linhash/commands/IndexCensus.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>
#include <string>
#include <utility>

namespace linhash {
namespace {

/// To three places; 0 if there is nothing to divide by.
std::string quotient(std::size_t dividend, std::size_t divisor) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(3)
       << (divisor == 0 ? 0 : static_cast<double>(dividend) / static_cast<double>(divisor));
  return text.str();
}

}  // namespace

IndexCensus::IndexCensus(const Config& config, const IndexState& start, Observer narrator)
    : narrator_(std::move(narrator)),
      page_size_(config.max_bucket_size),
      buckets_(start.chains.empty() ? config.initial_num_buckets : start.chains.size()),
      next_(start.next) {
  for (const IndexState::Chain& chain : start.chains) keys_in_[chain.bucket] = chain.keys.size();
}

void IndexCensus::report(const common::Context& context) const {
  std::size_t keys = 0;
  std::size_t overflow_pages = 0;
  std::size_t pages_read = 0;  // By one search for each key.
  for (const auto& [bucket, size] : keys_in_) {
    keys += size;
    if (size > 0) overflow_pages += (size - 1) / page_size_;
    for (std::size_t position = 0; position < size; ++position) {
      pages_read += position / page_size_ + 1;
    }
  }
  context.stat("keys", keys);
  context.stat("buckets", buckets_);
  context.stat("overflow_pages", overflow_pages);
  context.stat("load", quotient(keys, buckets_ * page_size_));
  context.stat("pages_per_search", quotient(pages_read, keys));
}

void IndexCensus::count(const BucketDropped& event) {
  next_ = event.next;
  --buckets_;
}

void IndexCensus::count(const BucketsMerged& event) {
  const std::size_t keys = std::exchange(keys_in_[event.buddy], 0);
  keys_in_[std::min(event.emptied, event.buddy)] = keys;
  --buckets_;
}

void IndexCensus::begin_split(std::size_t bucket) {
  keys_in_[bucket] = 0;
  ++buckets_;
}

}  // namespace linhash
