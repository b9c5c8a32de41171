#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "common/keys/RadixSort.hpp"
#include "common/system/Region.hpp"
#include "linhash/batching/Spool.hpp"

namespace linhash::batching {

/// A record's *locality* is a number that tells where in a file it belongs.
using LocalityOf = std::function<std::uint32_t(const Spool::Record&)>;

/// The records of a chunk by their localities. Each element is a record's locality and then its
/// offset, so equal localities keep their order.
using RecordOrder = std::span<const std::uint64_t>;

constexpr std::uint32_t offset_of(std::uint64_t number) {
  return static_cast<std::uint32_t>(number);
}

constexpr std::uint32_t locality_in(std::uint64_t number) {
  return static_cast<std::uint32_t>(number >> 32);
}

class LocalitySorter {
 public:
  explicit LocalitySorter(std::size_t max_records)
      : numbers_(max_records * sizeof(std::uint64_t)) {}

  /// The records have their localities for tags. The result is valid until the next call.
  RecordOrder sort(const Spool::Chunk& chunk) {
    auto* const numbers = reinterpret_cast<std::uint64_t*>(numbers_.data());
    std::size_t count = 0;
    for (std::uint32_t offset = 0; offset < chunk.end(); offset = chunk.after(offset)) {
      numbers[count++] = std::uint64_t{chunk.at(offset).tag} << 32 | offset;
    }
    common::radix_sort({numbers, count});
    return {numbers, count};
  }

 private:
  common::Region numbers_;
};

}  // namespace linhash::batching
