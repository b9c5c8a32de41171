#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "common/Error.hpp"
#include "linhash/constants.hpp"

// A key is an integer, or NAME=BITS, which brings its own hash in binary. If `using_hash`, it is
// any string, and `=` means nothing.

namespace linhash {

/// The integer that `key` spells or, if `using_hash`, a hash of its bytes. A negative integer
/// wraps round, which keeps its remainder modulo any power of two.
/// Throws common::InputError for a key that should be an integer and is not.
std::uint64_t custom_hash(const std::string& key, bool using_hash = USING_HASH);

struct Hash {
  std::uint64_t value = 0;
  unsigned bits = 0;      ///< How many it has; 0 if that is not specified.
  bool negative = false;  ///< `value` has wrapped round.

  /// The remainder, which is never negative.
  std::size_t mod(std::size_t divisor) const {
    return negative ? divisor - 1 - ~value % divisor : value % divisor;
  }
};

/// "[KEY] COMPLAINT", which is how the course words an error.
common::InputError key_error(std::string_view key, const std::string& complaint);

/// Throws common::InputError if `key` is no key.
Hash key_hash(const std::string& key, const Config& config);

/// What is printed for `key`.
inline std::string_view key_name(std::string_view key, const Config& config) {
  return config.using_hash ? key : key.substr(0, key.find('='));
}

/// The lowest `count` bits of `number`, up to 64: as a number, in reverse order, and as digits.
std::uint64_t low_bits(std::uint64_t number, unsigned count);
std::uint64_t reversed_bits(std::uint64_t number, unsigned count);
std::string binary(std::uint64_t number, unsigned count);

/// A bucket's number, as wide as the last: in binary if it is the low bits of the hash, as it is
/// when the index started with a power of two, and else in decimal.
std::string bucket_label(std::size_t bucket, std::size_t buckets, const Config& config);

}  // namespace linhash
