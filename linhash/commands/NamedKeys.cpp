#include "linhash/commands/NamedKeys.hpp"

#include "common/Error.hpp"
#include "linhash/Hash.hpp"
#include "linhash/commands/BinaryKeys.hpp"

namespace linhash {
namespace {

bool is_numeric(const std::string& name) {
  return name.find_first_not_of("-0123456789") == std::string::npos;
}

}  // namespace

std::string NamedKeys::key_for(std::string_view token) const {
  std::string name(key_name(token, config_));
  const auto known = keys_by_name_.find(name);
  const bool is_known = known != keys_by_name_.end();
  if (name.size() == token.size()) {
    if (is_known) return known->second;
    return binary_keys_ ? binary_key(name, config_) : name;
  }

  std::string key(token);
  key_hash(key, config_);  // A malformed key is told so first.
  if (is_known ? known->second == key : !has_integer(name)) return key;
  throw common::InputError("[" + common::printable(key).append("] has the name of [") +
                           common::printable(is_known ? known->second : name) +
                           "], which is in the index; a name has one hash");
}

std::string NamedKeys::key_to_find(const std::string& token) const {
  const auto deleted = deleted_by_name_.find(token);
  return deleted == deleted_by_name_.end() || keys_by_name_.contains(token) ? key_for(token)
                                                                            : deleted->second;
}

void NamedKeys::remember(const std::string& key) {
  const std::string_view name = key_name(key, config_);
  if (name.size() < key.size()) keys_by_name_.emplace(name, key);
}

void NamedKeys::forget(const std::string& key) {
  const std::string name(key_name(key, config_));
  keys_by_name_.erase(name);
  if (!is_numeric(name)) deleted_by_name_[name] = key;
}

bool NamedKeys::has_integer(const std::string& name) const {
  if (!is_numeric(name)) return false;
  try {
    return index_contains_(name);
  } catch (const common::InputError&) {
    return false;  // Such as 007, which can be a name but not a key.
  }
}

}  // namespace linhash
