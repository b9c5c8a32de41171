#include "linhash/StaticHashIdx.hpp"

#include <utility>

namespace linhash {

StaticHashIdx::StaticHashIdx(const Config& constants, Observer listener)
    : config(constants), observer(std::move(listener)) {
  check_bucket_sizes(config);
  while (buckets.size() < config.initial_num_buckets) buckets.emplace_back(config.max_bucket_size);
}

StaticHashIdx::StaticHashIdx(const Config& constants, Observer listener, const IndexState& start)
    : StaticHashIdx(constants, std::move(listener)) {
  for (const IndexState::Chain& chain : start.chains) {
    for (const std::string& key : chain.keys) buckets[chain.bucket].insert(key);
  }
}

void StaticHashIdx::insert(const std::string& key) {
  const std::size_t bucket = bucketOf(key);
  if (buckets[bucket].contains(key)) return observer.report(KeyFound{key, bucket});
  const bool overflowed = buckets[bucket].insert(key);
  observer.report(KeyInserted{key, bucket, overflowed});
}

bool StaticHashIdx::search(const std::string& key) const {
  const bool found = contains(key);
  observer.report(KeySought{key, bucketOf(key), found});
  return found;
}

bool StaticHashIdx::remove(const std::string& key) {
  const std::size_t bucket = bucketOf(key);
  const bool found = buckets[bucket].remove(key);
  observer.report(KeyRemoved{key, bucket, found});
  return found;
}

void StaticHashIdx::print(std::ostream& out) const {
  out << "static hashing\n";
  for (std::size_t bucket = 0; bucket < buckets.size(); ++bucket) {
    out << "    " << bucket_label(bucket, buckets.size(), config) << ' ';
    buckets[bucket].printNames(out, config);
    out << '\n';
  }
  out << '\n';
}

}  // namespace linhash
