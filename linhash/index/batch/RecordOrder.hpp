#pragma once

#include <cstdint>
#include <span>

#include "common/keys/KeySort.hpp"
#include "common/storage/Spool.hpp"
#include "common/system/Region.hpp"

namespace linhash::index {

/// The records of a chunk by their place in the index (see Scheme::locality_of). Each number is a
/// record's locality and then its offset, so equal localities keep their order.
using RecordOrder = std::span<const std::uint64_t>;

constexpr std::uint32_t offset_of(std::uint64_t number) {
  return static_cast<std::uint32_t>(number);
}

constexpr std::uint32_t locality_in(std::uint64_t number) {
  return static_cast<std::uint32_t>(number >> 32);
}

class RecordSorter {
 public:
  explicit RecordSorter(std::size_t max_records) : numbers_(max_records * sizeof(std::uint64_t)) {}

  /// Valid until the next call.
  template <typename LocalityOf>
  RecordOrder sort(const common::Spool::Chunk& chunk, const LocalityOf& locality_of) {
    auto* const numbers = reinterpret_cast<std::uint64_t*>(numbers_.data());
    std::size_t count = 0;
    for (std::uint32_t offset = 0; offset < chunk.end(); offset = chunk.after(offset)) {
      numbers[count++] = std::uint64_t{locality_of(chunk.at(offset))} << 32 | offset;
    }
    common::sort_keys({numbers, count});
    return {numbers, count};
  }

 private:
  common::Region numbers_;
};

}  // namespace linhash::index
