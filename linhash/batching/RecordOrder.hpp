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
      : memory_((max_records + kMinScratchKeys) * sizeof(std::uint64_t)) {}

  /// The records have their localities for tags. The result is valid until the next call.
  RecordOrder sort(const Spool::Chunk& chunk) {
    const std::span numbers(reinterpret_cast<std::uint64_t*>(memory_.data()),
                            memory_.size() / sizeof(std::uint64_t));
    std::size_t count = 0;
    for (std::uint32_t offset = 0; offset < chunk.end(); offset = chunk.after(offset)) {
      numbers[count++] = std::uint64_t{chunk.at(offset).tag} << 32 | offset;
    }
    // The rest is scratch. Given enough, two counting passes do, as the offsets already ascend.
    common::radix_sort(numbers.first(count), numbers.subspan(count));
    return numbers.first(count);
  }

 private:
  static constexpr std::size_t kMinScratchKeys = 64 << 10;

  common::Region memory_;
};

}  // namespace linhash::batching
