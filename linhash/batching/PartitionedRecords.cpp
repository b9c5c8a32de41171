#include "linhash/batching/PartitionedRecords.hpp"

#include <utility>

#include "common/system/Pipeline.hpp"

namespace linhash::batching {
namespace {

std::size_t bytes_in_stripes(std::span<const Spool::Chunk> stripes) {
  std::size_t bytes = 0;
  for (const Spool::Chunk& stripe : stripes) bytes += stripe.end();
  return bytes;
}

}  // namespace

PartitionedRecords::PartitionedRecords(std::span<const Spool::Chunk> stripes, unsigned bits,
                                       const LocalityOf& locality_of, Originals originals)
    : copy_(bytes_in_stripes(stripes)),
      spent_({copy_.data(), copy_.size()}),
      starts_((std::size_t{1} << bits) + 1) {
  // For each stripe and partition: first its bytes, and then where they go. The rest of a row keeps
  // the threads out of each other's cache lines.
  std::vector places(stripes.size(), std::vector<std::uint32_t>(count() + common::kCacheLineBytes));
  const auto measure = [&](std::size_t /*thread*/, std::size_t stripe) {
    const Spool::Chunk records = stripes[stripe];
    std::uint32_t* const sizes = places[stripe].data();
    for (std::uint32_t offset = 0, next = 0; offset < records.end(); offset = next) {
      next = records.after(offset);
      const std::uint32_t locality = locality_of(records.at(offset));
      records.set_tag(offset, locality);
      sizes[locality >> (32 - bits)] += next - offset;
    }
  };
  common::run_in_parallel(stripes.size(), stripes.size(), measure);
  for (std::size_t partition = 0; partition < count(); ++partition) {
    std::uint32_t end = starts_[partition];
    for (auto& place : places) end += std::exchange(place[partition], end);
    starts_[partition + 1] = end;
  }
  const auto scatter = [&](std::size_t /*thread*/, std::size_t stripe) {
    const Spool::Chunk records = stripes[stripe];
    std::uint32_t* const ends = places[stripe].data();
    char* const copy = copy_.data();
    SpentMemory spent(records.bytes());
    for (std::uint32_t offset = 0; offset < records.end();) {
      const std::string_view record = records.raw_at(offset);
      if (originals == Originals::kDiscard) spent.discard_before(record.data());
      const auto size = static_cast<std::uint32_t>(record.size());
      std::uint32_t& end = ends[records.at(offset).tag >> (32 - bits)];
      char* const place = copy + std::exchange(end, end + size);
      __builtin_prefetch(place + 128, 1);
      common::copy_short(place, record);
      offset += size;
    }
  };
  common::run_in_parallel(stripes.size(), stripes.size(), scatter);
}

}  // namespace linhash::batching
