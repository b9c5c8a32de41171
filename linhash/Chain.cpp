#include "linhash/Chain.hpp"

#include <algorithm>
#include <utility>

#include "common/Error.hpp"
#include "linhash/Hash.hpp"

namespace linhash {

Chain::Chain(std::size_t max_bucket_size) : pages(max_bucket_size) {
  if (max_bucket_size == 0) {
    throw common::UsageError("a bucket (--bucket-size) must hold at least one key");
  }
}

bool Chain::contains(const std::string& key) const {
  return arrivals ? arrivals->turns.contains(key) : pages.contains(key);
}

std::vector<std::string> Chain::keys() const {
  if (!arrivals) return pages.allKeys();
  std::vector<std::pair<std::size_t, const std::string*>> queue;
  queue.reserve(count);
  for (const auto& [key, turn] : arrivals->turns) queue.emplace_back(turn, &key);
  std::sort(queue.begin(), queue.end());
  std::vector<std::string> all;
  all.reserve(count);
  for (const auto& [turn, key] : queue) all.push_back(*key);
  return all;
}

std::string Chain::anyKey() const { return arrivals ? arrivals->turns.begin()->first : keys()[0]; }

bool Chain::insert(std::string key) {
  if (++count > kLongestWalk && !arrivals) {
    arrivals = std::make_unique<Arrivals>();
    for (std::string& earlier : pages.takeKeys()) arrivals->add(std::move(earlier));
  }
  if (!arrivals) return pages.insert(std::move(key));
  arrivals->add(std::move(key));
  return count > pages.pageSize();
}

bool Chain::remove(const std::string& key) {
  if (!contains(key)) return false;
  --count;
  if (arrivals) {
    arrivals->turns.erase(key);
  } else {
    for (std::string& other : pages.takeKeys()) {
      if (other != key) pages.insert(std::move(other));
    }
  }
  return true;
}

std::vector<std::string> Chain::takeKeys() {
  std::vector<std::string> all = arrivals ? keys() : pages.takeKeys();
  arrivals.reset();
  count = 0;
  return all;
}

void Chain::print(std::ostream& out, const Config& config) const {
  Bucket names(pages.pageSize());
  for (const std::string& key : keys()) names.insert(std::string(key_name(key, config)));
  names.print(out);
}

}  // namespace linhash
