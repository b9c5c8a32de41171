#include "linhash/index/batch/Lookup.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "common/keys/Bytes.hpp"
#include "common/system/Pipeline.hpp"
#include "common/system/Region.hpp"
#include "linhash/index/batch/Answers.hpp"

namespace linhash::index {
namespace {

using Chunk = common::Spool::Chunk;
using OnProgress = std::function<void(std::uint64_t)>;

constexpr unsigned kPartitionBits = 9;
constexpr std::size_t kPartitions = 1 << kPartitionBits;

constexpr std::size_t partition_of(std::uint32_t locality) {
  return locality >> (32 - kPartitionBits);
}

/// The keys that are answered together, cut into a stripe for each thread.
struct Slice {
  std::vector<Chunk> stripes;
  std::size_t bytes = 0;
};

/// A copy of the keys, partition after partition, each in the old order. The tag of every key,
/// and of its copy, becomes its locality.
class PartitionedKeys {
 public:
  PartitionedKeys(std::span<Index* const> readers, const Slice& slice) : records_(slice.bytes) {
    const std::size_t stripes = slice.stripes.size();
    // For each stripe and partition: first its bytes, and then where they go.
    std::vector<std::array<std::uint32_t, kPartitions>> places(stripes);
    common::run_in_parallel(stripes, stripes, [&](std::size_t /*thread*/, std::size_t stripe) {
      const Chunk keys = slice.stripes[stripe];
      for (std::uint32_t offset = 0; offset < keys.end(); offset = keys.after(offset)) {
        const std::uint32_t locality = readers[stripe]->locality_of(keys.at(offset).bytes);
        keys.set_tag(offset, locality);
        places[stripe][partition_of(locality)] += keys.after(offset) - offset;
      }
    });
    for (std::size_t partition = 0; partition < kPartitions; ++partition) {
      std::uint32_t end = starts_[partition];
      for (auto& place : places) end += std::exchange(place[partition], end);
      starts_[partition + 1] = end;
    }
    common::run_in_parallel(stripes, stripes, [&](std::size_t /*thread*/, std::size_t stripe) {
      const Chunk keys = slice.stripes[stripe];
      for (std::uint32_t offset = 0; offset < keys.end(); offset = keys.after(offset)) {
        const std::string_view record = keys.raw_at(offset);
        std::uint32_t& place = places[stripe][partition_of(keys.at(offset).tag)];
        __builtin_prefetch(records_.data() + place + 96, 1);
        common::copy_short(records_.data() + place, record);
        place += static_cast<std::uint32_t>(record.size());
      }
    });
  }

  Chunk operator[](std::size_t partition) const {
    return Chunk(records_.bytes()).part(starts_[partition], starts_[partition + 1]);
  }

 private:
  common::Region records_;
  std::array<std::uint32_t, kPartitions + 1> starts_{};
};

/// The answers to each partition's keys, as far as `memory` has room.
std::vector<AnswerQueue> answer_partitions(std::span<Index* const> readers, const Slice& slice,
                                           std::size_t scratch_bytes, AnswerMemory& memory,
                                           const OnProgress& on_progress) {
  const PartitionedKeys partitions(readers, slice);
  std::vector<Answerer> answerers;
  for (Index* index : readers) answerers.emplace_back(*index, scratch_bytes);
  std::vector<AnswerQueue> queues(kPartitions);
  common::run_in_parallel(readers.size(), kPartitions, [&](std::size_t thread, std::size_t i) {
    if (partitions[i].end() > 0)
      on_progress(answerers[thread].answer(partitions[i], memory, queues[i]));
  });
  return queues;
}

std::uint64_t look_up_slice(std::span<Index* const> readers, const Slice& slice,
                            std::size_t answer_bytes, const Index::EntryVisitor& visit,
                            const OnProgress& on_progress) {
  // The least scratch space comes out of what the process may take beyond its cache.
  const std::size_t scratch_share = answer_bytes / 16;
  AnswerMemory memory(answer_bytes - scratch_share);
  std::vector<AnswerQueue> queues = answer_partitions(
      readers, slice, std::clamp<std::size_t>(scratch_share / readers.size(), 256 << 10, 64 << 20),
      memory, on_progress);

  std::uint64_t absent = 0;
  for (const Chunk keys : slice.stripes) {
    for (std::uint32_t offset = 0; offset < keys.end(); offset = keys.after(offset)) {
      const common::Spool::Record key = keys.at(offset);
      bool found = false;
      const bool answered = queues[partition_of(key.tag)].pop([&](std::string_view value) {
        found = true;
        // Copying the view whole would load, at once, what two stores have yet to retire.
        visit({key.bytes.data(), key.bytes.size()}, value);
      });
      if (!answered) {
        found = readers[0]->scan(key.bytes, visit) > 0;
        on_progress(1);
      }
      absent += !found;
    }
  }
  return absent;
}

}  // namespace

std::uint64_t look_up(std::span<Index* const> readers, const Chunk& keys, std::size_t memory_bytes,
                      const Index::EntryVisitor& visit, const OnProgress& on_progress) {
  // Beside its copy, a key takes an answer of an average entry, and its share of the scratch space.
  const Volume volume = readers[0]->volume();
  const std::size_t entry_bytes = volume.bytes / std::max<std::uint64_t>(volume.entries, 1);
  const std::size_t key_bytes = (entry_bytes + 2) * 9 / 8;

  std::uint64_t absent = 0;
  for (std::uint32_t end = 0; end < keys.end();) {
    const std::size_t stripe_limit = memory_bytes / readers.size();
    const std::size_t even_share = (keys.end() - end) / readers.size();
    Slice slice;
    while (slice.stripes.size() < readers.size() && end < keys.end()) {
      const std::uint32_t begin = end;
      std::size_t count = 0;
      do {
        end = keys.after(end);
        ++count;
      } while (end < keys.end() && end - begin <= even_share &&
               end - begin + count * key_bytes < stripe_limit);
      slice.stripes.push_back(keys.part(begin, end));
      slice.bytes += end - begin;
    }
    const std::size_t taken = std::min(slice.bytes, memory_bytes);
    absent += look_up_slice(readers, slice, memory_bytes - taken, visit, on_progress);
  }
  return absent;
}

}  // namespace linhash::index
