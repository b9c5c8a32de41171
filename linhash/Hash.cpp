#include "linhash/Hash.hpp"

#include <bit>

#include "common/keys/MurmurHash.hpp"
#include "common/text/IntegerToken.hpp"

namespace linhash {
namespace {

Hash given_hash(std::string_view key, std::string_view name) {
  const auto refuse = [key](const std::string& cause) {
    throw key_error(key, "is not NAME=BITS: " + cause);
  };
  const std::string_view digits = key.substr(name.size() + 1);
  if (name.empty()) refuse("the name is missing");
  if (key.find(',') != std::string_view::npos) refuse("put spaces between keys, not commas");
  if (digits.empty() || digits.size() > 64 ||
      digits.find_first_not_of("01") != std::string_view::npos) {
    refuse("the hash is 1 to 64 binary digits, as in Perryridge=1111");
  }
  Hash hash{.bits = static_cast<unsigned>(digits.size())};
  for (const char digit : digits) hash.value = 2 * hash.value + (digit == '1' ? 1 : 0);
  return hash;
}

}  // namespace

std::uint64_t custom_hash(const std::string& key, bool using_hash) {
  if (using_hash) return common::murmur_hash(key);
  return static_cast<std::uint64_t>(common::parse_integer_token(key, common::Spelling::kCanonical));
}

common::InputError key_error(std::string_view key, const std::string& complaint) {
  return common::InputError("[" + common::printable(key).append("] ") + complaint);
}

Hash key_hash(const std::string& key, const Config& config) {
  const std::string_view name = key_name(key, config);
  if (name.size() < key.size()) return given_hash(key, name);
  const std::uint64_t value = custom_hash(key, config.using_hash);
  if (config.hash_bits > 0) return {low_bits(value, config.hash_bits), config.hash_bits};
  return {.value = value, .negative = !config.using_hash && key.starts_with('-')};
}

std::uint64_t low_bits(std::uint64_t number, unsigned count) {
  return count >= 64 ? number : number % (std::uint64_t{1} << count);
}

std::uint64_t reversed_bits(std::uint64_t number, unsigned count) {
  std::uint64_t reversed = 0;
  for (; count > 0; --count, number /= 2) reversed = 2 * reversed + number % 2;
  return reversed;
}

std::string binary(std::uint64_t number, unsigned count) {
  std::string digits;
  while (count-- > 0) digits += (number >> count) & 1 ? '1' : '0';
  return digits;
}

std::string bucket_label(std::size_t bucket, std::size_t buckets, const Config& config) {
  if (std::has_single_bit(config.initial_num_buckets)) {
    return binary(bucket, static_cast<unsigned>(std::bit_width((buckets - 1) | 1)));
  }
  const std::string digits = std::to_string(bucket);
  return std::string(std::to_string(buckets - 1).size() - digits.size(), ' ') + digits;
}

}  // namespace linhash
