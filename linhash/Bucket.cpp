#include "linhash/Bucket.hpp"

#include <algorithm>
#include <utility>

namespace linhash {

bool Bucket::insert(std::string key) {
  if (lastPage->keys.size() == capacity) {
    lastPage->overflowBucket = std::make_unique<Bucket>(capacity);
    lastPage = lastPage->overflowBucket.get();
  }
  lastPage->keys.push_back(std::move(key));
  return lastPage != this;
}

bool Bucket::contains(const std::string& key) const {
  for (const Bucket* page = this; page != nullptr; page = page->overflowBucket.get()) {
    if (std::find(page->keys.begin(), page->keys.end(), key) != page->keys.end()) return true;
  }
  return false;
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
  dropOverflowPages();
  return all;
}

void Bucket::print(std::ostream& out) const {
  for (const Bucket* page = this; page != nullptr; page = page->overflowBucket.get()) {
    out << "| ";
    for (const std::string& key : page->keys) out << key << ' ';
    out << '|';
  }
}

void Bucket::dropOverflowPages() {
  // Each page is cut from its successor before it dies, or the destructors would nest.
  while (overflowBucket) overflowBucket = std::move(overflowBucket->overflowBucket);
  lastPage = this;
}

}  // namespace linhash
