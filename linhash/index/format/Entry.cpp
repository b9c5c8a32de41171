#include "linhash/index/format/Entry.hpp"

#include <string>

#include "common/Error.hpp"
#include "linhash/index/format/KeyHash.hpp"

namespace linhash::index {

using common::InputError;

void check_entry_closely(const Settings& settings, std::string_view key, std::string_view value) {
  if (key.size() > settings.max_key_bytes()) {
    throw InputError("the key has " + std::to_string(key.size()) + " bytes, and the limit is " +
                     std::to_string(settings.max_key_bytes()) + ", a quarter of the --page-size");
  }
  if (value.size() > kMaxValueBytes) {
    throw InputError("the value has " + std::to_string(value.size()) + " bytes, and the limit is " +
                     std::to_string(kMaxValueBytes >> 20) + " MiB");
  }
  if (settings.hash == HashKind::kIdentity && !integer_of(key)) {
    throw InputError("the key " + common::quote(key) +
                     " is not a 64-bit integer, as an index with --hash identity needs");
  }
}

}  // namespace linhash::index
