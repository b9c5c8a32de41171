#include "linhash/LinHashIdx.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "common/Error.hpp"
#include "common/keys/MurmurHash.hpp"
#include "common/text/IntegerToken.hpp"

namespace linhash {
namespace {

/// The low `digits` bits of `number`.
std::string binary(std::size_t number, unsigned digits) {
  std::string text;
  while (digits-- > 0) text += (number >> digits) & 1 ? '1' : '0';
  return text;
}

}  // namespace

std::uint64_t custom_hash(const std::string& key, bool using_hash) {
  if (using_hash) return common::murmur_hash(key);
  return static_cast<std::uint64_t>(common::parse_integer_token(key, common::Spelling::kCanonical));
}

LinHashIdx::LinHashIdx(const Config& constants, Observer listener)
    : config(constants), observer(std::move(listener)) {
  if (!std::has_single_bit(config.initial_num_buckets)) {
    throw common::UsageError("the number of buckets (--buckets) must be a power of two, not " +
                             std::to_string(config.initial_num_buckets));
  }
  if (config.max_bucket_size == 0) {
    throw common::UsageError("a bucket (--bucket-size) must hold at least one key");
  }
  while (directory.size() < config.initial_num_buckets) appendBucket();
}

void LinHashIdx::insert(const std::string& key) {
  const std::size_t bucket = bucketOf(key);
  if (directory[bucket]->contains(key)) return observer.report(KeyFound{key, bucket});
  const bool overflowed = directory[bucket]->insert(key);
  observer.report(KeyInserted{key, bucket, overflowed});
  if (overflowed) split();
}

bool LinHashIdx::contains(const std::string& key) const {
  return directory[bucketOf(key)]->contains(key);
}

std::size_t LinHashIdx::bucketOf(const std::string& key) const {
  const std::uint64_t hash = custom_hash(key, config.using_hash);
  const std::size_t bucket = hash % roundSize();
  const bool already_split = bucket < next;
  return already_split ? hash % (2 * roundSize()) : bucket;
}

void LinHashIdx::appendBucket() {
  directory.push_back(std::make_unique<Bucket>(config.max_bucket_size));
}

void LinHashIdx::split() {
  appendBucket();
  std::vector<std::string> keys = directory[next]->takeKeys();
  // The course orders keys as strings: "100" comes before "20".
  std::sort(keys.begin(), keys.end());
  observer.report(SplitBegun{keys});

  // From here on the bucket counts as split, so bucketOf deals its keys out modulo 2R.
  ++next;
  for (std::string& key : keys) {
    const std::size_t bucket = bucketOf(key);
    observer.report(KeyDealt{key, bucket});
    directory[bucket]->insert(std::move(key));
  }

  if (next == roundSize()) {
    next = 0;
    ++level;
  }
  observer.report(SplitEnded{next, level});
}

void LinHashIdx::print(std::ostream& out) const {
  const auto bits = static_cast<unsigned>(std::countr_zero(roundSize()));
  out << "Level: " << level << '\n';
  for (std::size_t bucket = 0; bucket < directory.size(); ++bucket) {
    out << (bucket == next ? "--> " : "    ");
    if (next > 0) out << binary(bucket, bits + 1) << ' ';
    out << (bucket < roundSize() ? binary(bucket, bits) : std::string(bits, ' ')) << ' ';
    directory[bucket]->print(out);
    out << '\n';
  }
  out << '\n';
}

}  // namespace linhash
