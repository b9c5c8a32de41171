#include "linhash/exercise/Keys.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "common/exercise/Sampling.hpp"
#include "common/trace/Phrases.hpp"
#include "linhash/Hash.hpp"

namespace linhash {
namespace {

using common::concat;
using common::counted;

constexpr std::uint64_t kMaxNumber = 99;

SampleKeys draw_word_keys(common::Random& random, std::size_t count) {
  SampleKeys sample{.hash_rule = "The table gives each key's hash, h(k)."};
  for (const auto number : common::draw_distinct(random, count, 0, common::kSampleWords - 1)) {
    sample.keys.push_back(common::sample_word(number));
  }
  sample.tokens = sample.keys;
  return sample;
}

SampleKeys draw_bit_keys(common::Random& random, std::size_t count, unsigned hash_bits) {
  const unsigned key_bits = std::max(kSampleBits, hash_bits);
  if (hash_bits == 0) hash_bits = key_bits;
  SampleKeys sample{
      .hash_rule = concat(
          "A key k is a number in binary, and its hash h(k) is ",
          hash_bits == key_bits ? "k itself" : "its last " + counted(hash_bits, "bit"), ".")};
  for (const auto number : common::draw_distinct(random, count, 0, low_bits(~0ULL, key_bits))) {
    sample.tokens.push_back(binary(number, key_bits));
    sample.keys.push_back(concat(sample.tokens.back(), "=", binary(number, hash_bits)));
  }
  return sample;
}

SampleKeys draw_number_keys(common::Random& random, std::size_t count, const Config& config) {
  const std::uint64_t modulus = std::uint64_t{1} << config.hash_bits;
  SampleKeys sample{.hash_rule = concat("The hash of a key k is h(k) = k",
                                        modulus > 1 ? concat(" mod ", modulus) : "", ".")};
  // Small numbers would all have the same leading bits.
  const std::uint64_t most = std::max(kMaxNumber, config.leading_bits ? modulus - 1 : 0);
  for (const auto number : common::draw_distinct(random, count, 1, most)) {
    sample.keys.push_back(std::to_string(number));
  }
  sample.tokens = sample.keys;
  return sample;
}

}  // namespace

SampleKeys draw_keys(common::Random& random, const Config& config, std::size_t count,
                     bool in_bits) {
  if (config.using_hash) return draw_word_keys(random, count);
  return in_bits ? draw_bit_keys(random, count, config.hash_bits)
                 : draw_number_keys(random, count, config);
}

std::string hash_table_text(const SampleKeys& sample, const Config& config, bool in_binary) {
  std::string text = in_binary ? "| k | h(k) in binary |\n" : "| k | h(k) |\n";
  text += "|---|---|\n";
  for (const std::string& key : sample.keys) {
    const Hash hash = key_hash(key, config);
    const auto bits = hash.bits > 0 ? hash.bits : static_cast<unsigned>(std::bit_width(kMaxNumber));
    text += concat("| ", key_name(key, config), " | ",
                   in_binary ? binary(hash.value, bits) : std::to_string(hash.value), " |\n");
  }
  return text;
}

}  // namespace linhash
