#include "linhash/LinHashIdx.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace linhash {

LinHashIdx::LinHashIdx(const Config& constants, Observer listener)
    : config(constants), observer(std::move(listener)) {
  check_bucket_sizes(config);
  while (directory.size() < config.initial_num_buckets) appendBucket();
}

LinHashIdx::LinHashIdx(const Config& constants, Observer listener, const IndexState& start)
    : LinHashIdx(constants, std::move(listener)) {
  level = start.level;
  next = start.next;
  while (directory.size() < start.chains.size()) appendBucket();
  for (const IndexState::Chain& chain : start.chains) {
    for (const std::string& key : chain.keys) directory[chain.bucket].insert(key);
    numKeys += chain.keys.size();
  }
  numInsertions = numKeys;
}

void LinHashIdx::insert(const std::string& key) {
  const std::size_t bucket = bucketOf(key);
  if (directory[bucket].contains(key)) return observer.report(KeyFound{key, bucket});
  const bool overflowed = directory[bucket].insert(key);
  observer.report(KeyInserted{key, bucket, overflowed});

  const SplitRule::Counts counts{.page_size = config.max_bucket_size,
                                 .buckets = directory.size(),
                                 .keys = ++numKeys,
                                 .keys_in_chain = directory[bucket].size(),
                                 .insertions = ++numInsertions};
  for (std::size_t due = config.split_rule.splitsAfter(counts); due > 0; --due) split();
}

bool LinHashIdx::contains(const std::string& key) const {
  return directory[bucketOf(key)].contains(key);
}

bool LinHashIdx::search(const std::string& key) const {
  const bool found = contains(key);
  observer.report(KeySought{key, bucketOf(key), found});
  return found;
}

bool LinHashIdx::remove(const std::string& key) {
  const std::size_t bucket = bucketOf(key);
  const bool found = directory[bucket].remove(key);
  observer.report(KeyRemoved{key, bucket, found});
  if (!found) return false;
  --numKeys;
  while (directory.size() > config.initial_num_buckets && directory.back().size() == 0) {
    dropLastBucket();
  }
  return true;
}

std::size_t LinHashIdx::bucketOf(const std::string& key) const {
  const Hash hash = key_hash(key, config);
  const std::size_t bucket = hash.mod(roundSize());
  const bool already_split = bucket < next;
  return already_split ? hash.mod(2 * roundSize()) : bucket;
}

void LinHashIdx::appendBucket() { directory.emplace_back(config.max_bucket_size); }

void LinHashIdx::split() {
  appendBucket();
  std::vector<std::string> keys = directory[next].takeKeys();
  // The course orders keys as strings: "100" comes before "20".
  std::sort(keys.begin(), keys.end(), [this](const std::string& a, const std::string& b) {
    return key_name(a, config) < key_name(b, config);
  });
  observer.report(SplitBegun{keys});

  // From here on the bucket counts as split, so bucketOf redistributes its keys modulo 2R.
  ++next;
  for (std::string& key : keys) {
    const std::size_t bucket = bucketOf(key);
    observer.report(KeyDealt{key, bucket});
    directory[bucket].insert(std::move(key));
  }

  if (next == roundSize()) {
    next = 0;
    ++level;
  }
  observer.report(SplitEnded{next, level});
}

/// Undoes the latest split. Its new bucket is empty, so no key has to move.
void LinHashIdx::dropLastBucket() {
  directory.pop_back();
  if (next == 0) {
    --level;
    next = roundSize();
  }
  --next;
  observer.report(BucketDropped{next, level});
}

void LinHashIdx::print(std::ostream& out) const {
  out << "Level: " << level << '\n';
  for (std::size_t bucket = 0; bucket < directory.size(); ++bucket) {
    out << (bucket == next ? "--> " : "    ") << labelOf(bucket) << ' ';
    directory[bucket].printNames(out, config);
    out << '\n';
  }
  out << '\n';
}

/// In binary, the bucket's number under the next round's hash function and under this round's.
std::string LinHashIdx::labelOf(std::size_t bucket) const {
  if (!std::has_single_bit(roundSize())) return bucket_label(bucket, directory.size(), config);
  const auto bits = static_cast<unsigned>(std::countr_zero(roundSize()));
  const std::string label = bucket < roundSize() ? binary(bucket, bits) : std::string(bits, ' ');
  return next == 0 ? label : binary(bucket, bits + 1) + ' ' + label;
}

}  // namespace linhash
