#include "linhash/commands/BinaryKeys.hpp"

#include "linhash/Hash.hpp"

namespace linhash {
namespace {

bool is_bit_string(std::string_view text) {
  return !text.empty() && text.size() <= 64 &&
         text.find_first_not_of("01") == std::string_view::npos;
}

}  // namespace

std::string binary_key(std::string_view token, const Config& config) {
  if (token.find(',') != std::string_view::npos) {
    throw key_error(token, "is not one key: put spaces between keys, not commas");
  }
  if (!is_bit_string(token)) {
    throw key_error(token, "is not 1 to 64 binary digits, which --binary-keys asks for");
  }
  const std::string name(token);
  if (config.hash_bits == 0) return name + '=' + name;
  return name + '=' + binary(std::stoull(name, nullptr, 2), config.hash_bits);
}

void BinaryKeysReminder::see(std::string_view key) {
  if (is_done_) return;
  is_done_ = key.size() <= 2 || !is_bit_string(key) || (length_ != 0 && key.size() != length_);
  length_ = key.size();
}

void BinaryKeysReminder::remind() {
  if (is_done_ || length_ == 0) return;
  is_done_ = true;
  context_.note(
      "the keys look like strings of bits, but are not read as such; --binary-keys makes each its "
      "own hash");
}

}  // namespace linhash
