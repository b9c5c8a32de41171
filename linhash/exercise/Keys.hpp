#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "common/keys/Random.hpp"
#include "linhash/constants.hpp"

namespace linhash {

/// The keys of a problem, and all that a student needs to know of their hashes.
struct SampleKeys {
  std::vector<std::string> tokens;  ///< As they are shown, and typed at the prompt.
  std::vector<std::string> keys;    ///< As an index takes them.
  std::string hash_rule;            ///< What h(k) is.
};

/// The length of a key that is written in bits, and of a hash that must have one.
inline constexpr unsigned kSampleBits = 6;

/// `count` different keys, at most 50: words if `config.using_hash`, or else numbers.
SampleKeys draw_keys(common::Random& random, const Config& config, std::size_t count, bool in_bits);

/// A Markdown table of the keys and their hashes, in binary or decimal.
std::string hash_table_text(const SampleKeys& sample, const Config& config, bool in_binary);

}  // namespace linhash
