#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/keys/Random.hpp"
#include "ghj/paged/File.hpp"

namespace ghj::paged {

/// Stands for a multiset of tuples. Different ones are told apart but for a chance of 2^-64.
struct Fingerprint {
  std::uint64_t count = 0;
  std::uint64_t sum = 0;

  void add(Tuple tuple) {
    ++count;
    sum += common::mix_bits(common::mix_bits(tuple.a + 1ULL) + tuple.b);
  }
  bool operator==(const Fingerprint&) const = default;
};

/// The fingerprint of the first `tuples` tuples on the result's pages.
Fingerprint fingerprint_result(File& file, Layout layout, int tuples);

/// Checks a join by doing it again the plain way: in memory, and with no promise about keys.
class Verifier {
 public:
  /// Must be made before the join runs. Tables beyond `memory_bytes` are checked in several passes.
  Verifier(File& file, Layout layout, std::uint64_t memory_bytes);

  /// What is wrong with the file after a join that returned `tuples`, if anything.
  std::optional<std::string> find_fault(int tuples);

 private:
  std::uint64_t checksum_tables();
  Fingerprint expected_result();

  File& file_;
  Layout layout_;
  std::uint64_t passes_;
  std::uint64_t checksum_;
};

}  // namespace ghj::paged
