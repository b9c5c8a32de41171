#include "linhash/malh/Loading.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <string>
#include <type_traits>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"
#include "linhash/malh/ValueHash.hpp"

namespace linhash::malh {
namespace {

/// Prefetches for a group of tuples from `offset` on, and returns where the next group starts.
std::uint32_t prefetch_group(const Inserter& inserter, const batching::Spool::Chunk& chunk,
                             std::uint32_t offset) {
  std::array<std::uint32_t, Inserter::kPrefetchGroup> hashes{};
  std::size_t count = 0;
  for (; offset < chunk.end() && count < hashes.size(); offset = chunk.after(offset)) {
    hashes[count++] = chunk.at(offset).tag;
  }
  inserter.prefetch({hashes.data(), count});
  return offset;
}

template <typename AnyInserter>
void insert_each(batching::Spool& tuples, AnyInserter& inserter, Echo echo,
                 batching::SpooledOutput& out, const common::ProgressSink& progress) {
  std::uint64_t done = 0;
  std::string lines;
  tuples.drain([&](const batching::Spool::Chunk& chunk) {
    [[maybe_unused]] std::uint32_t next_group = 0;
    for (std::uint32_t offset = 0; offset < chunk.end(); offset = chunk.after(offset)) {
      if constexpr (std::is_same_v<AnyInserter, Inserter>) {
        if (offset == next_group) next_group = prefetch_group(inserter, chunk, offset);
      }
      const auto [hash, tuple] = chunk.at(offset);
      const std::uint32_t bucket = inserter.insert(tuple, hash);
      lines.clear();
      if (echo.hashes) append_hash_line(lines, tuple, hash);
      if (echo.buckets) lines.append(tuple).append(" -> ").append(std::to_string(bucket)) += '\n';
      out.write(lines);
      if (echo.is_flushed) out.flush();
      if (++done % 4096 == 0) progress("tuples stored", done, tuples.count());
    }
  });
}

}  // namespace

bool spool_tuple(std::string_view tuple, const Info& info, batching::Spool& tuples) {
  if (info.attributes > 1 && common::trimmed(tuple).empty()) return false;
  info.check_tuple(tuple);
  tuples.append(info.hash(tuple), tuple);
  return true;
}

bool outgrows_cache(const batching::Spool& tuples, const Info& info, std::uint32_t overflow_pages,
                    std::size_t cache_bytes) {
  const std::uint64_t old_pages =
      std::min(std::uint64_t{info.pages} + overflow_pages, 2 * tuples.count());
  // Splits add primary pages, and what is stored needs its room. About half of the smaller number
  // is pages that do both.
  const std::uint64_t by_splits = tuples.count() / info.tuples_per_split();
  const std::uint64_t by_bytes = tuples.total_bytes() / kPageBytes;
  const std::uint64_t pages = old_pages + by_splits + by_bytes - std::min(by_splits, by_bytes) / 2;
  return pages > common::BufferPool::kMinFrames &&
         pages * kPageBytes + tuples.memory_bytes() > cache_bytes;
}

void check_room_for(const batching::Spool& tuples, const Info& info) {
  if (tuples.count() > std::numeric_limits<std::uint32_t>::max() - info.tuples) {
    throw common::InputError("the relation would have more tuples than the format can count");
  }
}

void store_tuples(batching::Spool& tuples, Inserter& inserter, Echo echo,
                  batching::SpooledOutput& out, const common::ProgressSink& progress) {
  insert_each(tuples, inserter, echo, out, progress);
}

void store_tuples(batching::Spool& tuples, SweepInserter& inserter, Echo echo,
                  batching::SpooledOutput& out, const common::ProgressSink& progress) {
  insert_each(tuples, inserter, echo, out, progress);
  inserter.sweep();
}

}  // namespace linhash::malh
