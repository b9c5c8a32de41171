#pragma once

#include <cstdint>
#include <iostream>
#include <string>

#include "ghj/Config.hpp"

namespace ghj {

/// A row of a relation: the key that it is joined on, and the rest.
class Record {
 public:
  /// `mem_size_in_page` is M, which `==` needs. With Hash::kMod, this throws common::InputError
  /// unless `key` is a 32-bit integer in plain decimal.
  Record(std::string key, std::string data, uint mem_size_in_page = MEM_SIZE_IN_PAGE,
         Hash hash = Hash::kMurmur);

  const std::string& key() const { return key_; }
  const std::string& data() const { return data_; }

  /// h1, which chooses the partition.
  uint partition_hash() const { return partition_hash_; }
  /// h2, which chooses the page of the hash table.
  uint probe_hash() const { return probe_hash_; }

  /// Compares keys. So that a join has to use its hash table, this throws std::logic_error unless
  /// both records have the same `probe_hash() % (M - 2)`.
  bool operator==(const Record& other) const;

  /// Compares keys, of any two records that were made with the same constants.
  bool same_key(const Record& other) const {
    return probe_hash_ == other.probe_hash_ && key_ == other.key_;
  }
  /// Compares keys and data, of any two records.
  bool equal(const Record& other) const { return key_ == other.key_ && data_ == other.data_; }
  /// Orders keys as bytes or, with Hash::kMod, as integers.
  bool key_is_below(const Record& other) const;
  /// Orders by key, then by data.
  bool operator<(const Record& other) const;

  void print(std::ostream& out = std::cout) const;

 private:
  std::string key_;
  std::string data_;
  std::int32_t number_;  ///< The key with Hash::kMod, or else 0.
  uint partition_hash_;
  uint probe_hash_;
  uint hash_page_;
};

}  // namespace ghj
