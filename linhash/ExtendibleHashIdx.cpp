#include "linhash/ExtendibleHashIdx.hpp"

#include <bit>
#include <utility>

#include "common/Error.hpp"

namespace linhash {

ExtendibleHashIdx::ExtendibleHashIdx(const Config& constants, Observer listener)
    : config(constants),
      observer(std::move(listener)),
      initialDepth(static_cast<unsigned>(std::countr_zero(config.initial_num_buckets))),
      globalDepth(initialDepth) {
  if (!std::has_single_bit(config.initial_num_buckets) || initialDepth > kMaxDepth) {
    throw common::UsageError("extendible hashing needs --buckets to be a power of two up to 2^20");
  }
  check_bucket_sizes(config);
  directory.resize(config.initial_num_buckets);
  for (auto& slot : directory) {
    slot = std::make_shared<BucketWithDepth>(config.max_bucket_size, globalDepth);
  }
  bucketsOfDepth[globalDepth] = directory.size();
}

ExtendibleHashIdx::ExtendibleHashIdx(const Config& constants, Observer listener,
                                     const IndexState& start)
    : ExtendibleHashIdx(constants, std::move(listener)) {
  if (start.chains.empty()) return;
  globalDepth = start.global_depth;
  directory.resize(std::size_t{1} << globalDepth);
  bucketsOfDepth = {};
  for (const auto& [number, depth, keys] : start.chains) {
    pointSlotsTo(number, std::make_shared<BucketWithDepth>(config.max_bucket_size, depth));
    ++bucketsOfDepth[depth];
    for (const std::string& key : keys) directory[number]->insert(key);
  }
}

void ExtendibleHashIdx::insert(const std::string& key) {
  const std::uint64_t bits = bitsOf(key);
  if (contains(key)) return observer.report(KeyFound{key, numberAt(bits)});
  if (needsSplit(bits, kMaxDepth)) {
    throw key_error(key, "would take the global depth past 20; a larger --bucket-size makes room");
  }
  while (needsSplit(bits, bucketAt(bits).localDepth)) {
    observer.report(BucketFull{key, numberAt(bits)});
    split(numberAt(bits));
  }
  const bool overflowed = bucketAt(bits).insert(key);
  observer.report(KeyInserted{key, numberAt(bits), overflowed});
}

bool ExtendibleHashIdx::search(const std::string& key) const {
  const bool found = contains(key);
  observer.report(KeySought{key, numberAt(bitsOf(key)), found});
  return found;
}

bool ExtendibleHashIdx::remove(const std::string& key) {
  const std::uint64_t bits = bitsOf(key);
  const bool found = bucketAt(bits).remove(key);
  observer.report(KeyRemoved{key, numberAt(bits), found});
  if (!found) return false;
  while (canMerge(numberAt(bits))) merge(numberAt(bits));
  while (bucketsOfDepth[globalDepth] == 0) resizeDirectory(globalDepth - 1);
  return true;
}

std::uint64_t ExtendibleHashIdx::bitsOf(const std::string& key) const {
  const Hash hash = key_hash(key, config);
  if (!config.leading_bits) return hash.value;
  if (hash.bits > 0) return reversed_bits(hash.value, hash.bits);
  throw key_error(
      key, "has no leading bits: --bits high needs --hash-bits, or keys written as NAME=BITS");
}

bool ExtendibleHashIdx::needsSplit(std::uint64_t bits, unsigned depth) const {
  const Bucket& bucket = bucketAt(bits);
  if (bucket.size() < config.max_bucket_size) return false;
  // No split can separate equal hashes, so they share overflow pages, and no other keys do.
  if (bucket.size() > config.max_bucket_size && bitsOf(bucket.firstKey()) == bits) return false;
  std::size_t colliding = 0;
  bool all_equal = true;
  for (const std::string& other : bucket.allKeys()) {
    if (low_bits(bitsOf(other) ^ bits, depth) != 0) continue;
    ++colliding;
    all_equal = all_equal && bitsOf(other) == bits;
  }
  return colliding >= config.max_bucket_size && !all_equal;
}

void ExtendibleHashIdx::split(std::size_t number) {
  BucketWithDepth& bucket = *directory[number];
  if (bucket.localDepth == globalDepth) resizeDirectory(globalDepth + 1);
  const std::size_t image = number + (std::size_t{1} << bucket.localDepth);
  --bucketsOfDepth[bucket.localDepth];
  bucketsOfDepth[++bucket.localDepth] += 2;
  pointSlotsTo(image, std::make_shared<BucketWithDepth>(config.max_bucket_size, bucket.localDepth));

  std::vector<std::string> keys = bucket.takeKeys();
  observer.report(BucketSplit{number, image, keys});
  for (std::string& key : keys) {
    const std::uint64_t bits = bitsOf(key);
    observer.report(KeyDealt{key, numberAt(bits)});
    bucketAt(bits).insert(std::move(key));
  }
}

bool ExtendibleHashIdx::canMerge(std::size_t number) const {
  const BucketWithDepth& bucket = *directory[number];
  return bucket.size() == 0 && bucket.localDepth > initialDepth &&
         directory[buddyOf(number)]->localDepth == bucket.localDepth;
}

void ExtendibleHashIdx::merge(std::size_t number) {
  const std::size_t buddy = buddyOf(number);
  const std::shared_ptr<BucketWithDepth> merged = directory[buddy];
  bucketsOfDepth[merged->localDepth] -= 2;
  ++bucketsOfDepth[--merged->localDepth];
  pointSlotsTo(low_bits(number, merged->localDepth), merged);
  observer.report(BucketsMerged{number, buddy});
}

void ExtendibleHashIdx::pointSlotsTo(std::size_t number,
                                     const std::shared_ptr<BucketWithDepth>& bucket) {
  const std::size_t stride = std::size_t{1} << bucket->localDepth;
  for (std::size_t slot = number; slot < directory.size(); slot += stride) directory[slot] = bucket;
}

void ExtendibleHashIdx::resizeDirectory(unsigned depth) {
  const std::size_t old_size = directory.size();
  globalDepth = depth;
  directory.resize(std::size_t{1} << depth);
  for (std::size_t slot = old_size; slot < directory.size(); ++slot) {
    directory[slot] = directory[slot - old_size];
  }
  observer.report(DirectoryResized{depth});
}

void ExtendibleHashIdx::print(std::ostream& out) const {
  // A slot is shown with its bits in the order that they have in the hash.
  const auto in_hash_order = [this](std::size_t slot) -> std::size_t {
    return config.leading_bits ? reversed_bits(slot, globalDepth) : slot;
  };
  out << "extendible hashing, global depth " << globalDepth << ", directory slots "
      << directory.size() << '\n';
  for (std::size_t line = 0; line < directory.size(); ++line) {
    const std::size_t slot = in_hash_order(line);
    out << "    " << bucket_label(line, directory.size(), config);
    if (numberAt(slot) == slot) {
      out << " depth " << directory[slot]->localDepth << ' ';
      directory[slot]->printNames(out, config);
    } else {
      out << " same as " << bucket_label(in_hash_order(numberAt(slot)), directory.size(), config);
    }
    out << '\n';
  }
  out << '\n';
}

}  // namespace linhash
