#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "linhash/constants.hpp"

namespace linhash {

/// The keys of an index that were typed as NAME=BITS. It sees to it that no two keys print alike,
/// and lets NAME alone stand for such a key. With `binary_keys`, any other key is its own hash.
class NamedKeys {
 public:
  using Contains = std::function<bool(const std::string&)>;

  NamedKeys(const Config& config, bool binary_keys, Contains index_contains)
      : config_(config), binary_keys_(binary_keys), index_contains_(std::move(index_contains)) {}

  /// Throws common::InputError if the index has that name with another hash.
  std::string key_for(std::string_view token) const;

  /// The same for `search` and `delete`, where the name of a deleted key will do too.
  std::string key_to_find(const std::string& token) const;

  /// For each key that the index has taken, or given up.
  void remember(const std::string& key);
  void forget(const std::string& key);

 private:
  /// Whether the index has `name` as a plain integer.
  bool has_integer(const std::string& name) const;

  Config config_;
  bool binary_keys_;
  Contains index_contains_;
  std::unordered_map<std::string, std::string> keys_by_name_;
  std::unordered_map<std::string, std::string> deleted_by_name_;
};

}  // namespace linhash
