#include "ghj/Record.hpp"

#include <stdexcept>
#include <tuple>
#include <utility>

#include "common/keys/MurmurHash.hpp"

namespace ghj {
namespace {

uint hash(const std::string& text) {
  return static_cast<uint>(common::murmur_hash(text) % HASH_RANGE);
}

}  // namespace

Record::Record(std::string key, std::string data, uint mem_size_in_page)
    : key_(std::move(key)),
      data_(std::move(data)),
      partition_hash_(hash(key_)),
      probe_hash_(hash("key:" + key_)),
      hash_page_(probe_hash_ % (mem_size_in_page - 2)) {}

bool Record::operator==(const Record& other) const {
  if (hash_page_ != other.hash_page_) {
    throw std::logic_error("== was used on records that belong to different hash pages");
  }
  return probe_hash_ == other.probe_hash_ && key_ == other.key_;
}

bool Record::operator<(const Record& other) const {
  return std::tie(key_, data_) < std::tie(other.key_, other.data_);
}

void Record::print(std::ostream& out) const {
  out << "Record with key=" << key_ << " and data=" << data_ << '\n';
}

}  // namespace ghj
