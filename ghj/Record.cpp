#include "ghj/Record.hpp"

#include <stdexcept>
#include <tuple>
#include <utility>

#include "common/keys/MurmurHash.hpp"
#include "common/text/IntegerToken.hpp"

namespace ghj {
namespace {

uint hash_text(const std::string& text) {
  return static_cast<uint>(common::murmur_hash(text) % HASH_RANGE);
}

/// `key` itself. A negative one is taken modulo a large power of `base`, which keeps what a join
/// looks at: its non-negative remainder, and the digits above that.
uint hash_integer(std::int64_t key, std::int64_t base) {
  if (key >= 0) return static_cast<uint>(key);
  std::int64_t power = base;
  while (base > 1 && power <= (std::int64_t{1} << 32) / base) power *= base;
  return static_cast<uint>((key % power + power) % power);
}

}  // namespace

Record::Record(std::string key, std::string data, uint mem_size_in_page, Hash hash)
    : key_(std::move(key)),
      data_(std::move(data)),
      number_(hash == Hash::kMod ? common::parse_integer_token(key_, common::Spelling::kCanonical)
                                 : 0),
      partition_hash_(hash == Hash::kMod ? hash_integer(number_, mem_size_in_page - 1)
                                         : hash_text(key_)),
      probe_hash_(hash == Hash::kMod ? hash_integer(number_, mem_size_in_page - 2)
                                     : hash_text("key:" + key_)),
      hash_page_(probe_hash_ % (mem_size_in_page - 2)) {}

bool Record::operator==(const Record& other) const {
  if (hash_page_ != other.hash_page_) {
    throw std::logic_error("== was used on records that belong to different hash pages");
  }
  return same_key(other);
}

bool Record::key_is_below(const Record& other) const {
  return std::tie(number_, key_) < std::tie(other.number_, other.key_);
}

bool Record::operator<(const Record& other) const {
  return key_ == other.key_ ? data_ < other.data_ : key_is_below(other);
}

void Record::print(std::ostream& out) const {
  out << "Record with key=" << key_ << " and data=" << data_ << '\n';
}

}  // namespace ghj
