#include "linhash/commands/NamedKeys.hpp"

#include "common/Error.hpp"
#include "linhash/Hash.hpp"

namespace linhash {

std::string NamedKeys::key_for(std::string_view token) const {
  std::string name(key_name(token, config_));
  const auto known = keys_by_name_.find(name);
  const bool is_known = known != keys_by_name_.end();
  if (name.size() == token.size()) return is_known ? known->second : name;

  std::string key(token);
  key_hash(key, config_);  // A malformed key is told so first.
  if (is_known ? known->second == key : !has_integer(name)) return key;
  throw common::InputError("[" + common::printable(key).append("] has the name of [") +
                           common::printable(is_known ? known->second : name) +
                           "], which is in the index; a name has one hash");
}

void NamedKeys::remember(const std::string& key) {
  const std::string_view name = key_name(key, config_);
  if (name.size() < key.size()) keys_by_name_.emplace(name, key);
}

void NamedKeys::forget(const std::string& key) {
  keys_by_name_.erase(std::string(key_name(key, config_)));
}

bool NamedKeys::has_integer(const std::string& name) const {
  if (name.find_first_not_of("-0123456789") != std::string::npos) return false;
  try {
    return index_contains_(name);
  } catch (const common::InputError&) {
    return false;  // Such as 007, which can be a name but not a key.
  }
}

}  // namespace linhash
