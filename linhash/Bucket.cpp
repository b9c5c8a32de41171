#include "linhash/Bucket.hpp"

#include <algorithm>
#include <utility>

#include "common/Error.hpp"
#include "linhash/Hash.hpp"

namespace linhash {

bool Bucket::insert(std::string key) {
  if (lastPage->keys.size() == capacity) {
    lastPage->overflowBucket = std::make_unique<Bucket>(capacity);
    lastPage = lastPage->overflowBucket.get();
  }
  lastPage->keys.push_back(std::move(key));
  ++numKeys;

  if (longChainIndex) {
    longChainIndex->insert(lastPage->keys.back());
  } else if (numKeys > LongChainIndex::kLongestWalk) {
    longChainIndex = std::make_unique<LongChainIndex>(allKeys());
  }
  return lastPage != this;
}

bool Bucket::contains(const std::string& key) const {
  if (longChainIndex) return longChainIndex->contains(key);
  for (const Bucket* page = this; page != nullptr; page = page->overflowBucket.get()) {
    if (std::find(page->keys.begin(), page->keys.end(), key) != page->keys.end()) return true;
  }
  return false;
}

bool Bucket::remove(const std::string& key) {
  if (!contains(key)) return false;
  if (longChainIndex) longChainIndex->remove(key);
  --numKeys;

  for (Bucket* page = this; page != nullptr; page = page->overflowBucket.get()) {
    const auto position = std::find(page->keys.begin(), page->keys.end(), key);
    if (position == page->keys.end()) continue;
    page->keys.erase(position);
    break;
  }
  closeGap();
  return true;
}

std::vector<std::string> Bucket::allKeys() const {
  std::vector<std::string> all;
  for (const Bucket* page = this; page != nullptr; page = page->overflowBucket.get()) {
    all.insert(all.end(), page->keys.begin(), page->keys.end());
  }
  return all;
}

std::vector<std::string> Bucket::takeKeys() {
  std::vector<std::string> all = allKeys();
  keys.clear();
  dropPagesAfter(this);
  numKeys = 0;
  longChainIndex.reset();
  return all;
}

void Bucket::printNames(std::ostream& out, const Config& config) const {
  for (const Bucket* page = this; page != nullptr; page = page->overflowBucket.get()) {
    out << "| ";
    for (const std::string& key : page->keys) out << key_name(key, config) << ' ';
    out << '|';
  }
}

void Bucket::closeGap() {
  Bucket* previous = this;
  for (Bucket* page = this; page != lastPage; page = page->overflowBucket.get()) {
    previous = page;
    if (page->keys.size() == capacity) continue;
    std::vector<std::string>& later = page->overflowBucket->keys;
    page->keys.push_back(std::move(later.front()));
    later.erase(later.begin());
  }
  if (lastPage->keys.empty()) dropPagesAfter(previous);
}

void Bucket::dropPagesAfter(Bucket* page) {
  // Each page is unlinked from its successor before it is freed, or the destructors would recurse.
  std::unique_ptr<Bucket>& rest = page->overflowBucket;
  while (rest) rest = std::move(rest->overflowBucket);
  lastPage = page;
}

void check_bucket_sizes(const Config& config) {
  if (config.initial_num_buckets == 0) throw common::UsageError("an index needs a bucket");
  if (config.max_bucket_size == 0) {
    throw common::UsageError("a bucket (--bucket-size) must hold at least one key");
  }
}

}  // namespace linhash
