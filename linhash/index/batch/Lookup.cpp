#include "linhash/index/batch/Lookup.hpp"

#include <algorithm>
#include <vector>

#include "common/system/Pipeline.hpp"
#include "linhash/batching/BatchBudget.hpp"
#include "linhash/batching/PartitionedRecords.hpp"
#include "linhash/batching/SpentMemory.hpp"
#include "linhash/index/batch/Answers.hpp"

namespace linhash::index {
namespace {

using Chunk = batching::Spool::Chunk;
using Record = batching::Spool::Record;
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

/// The answers to each partition's keys, as far as `memory` has room.
std::vector<AnswerQueue> answer_partitions(std::span<Index* const> readers, const Slice& slice,
                                           std::size_t scratch_bytes, AnswerMemory& memory,
                                           const OnProgress& on_progress) {
  batching::PartitionedRecords partitions(
      slice.stripes, kPartitionBits,
      [&index = *readers[0]](const Record& key) { return index.locality_of(key.bytes); },
      batching::PartitionedRecords::Originals::kKeep);
  std::vector<Answerer> answerers;
  for (Index* index : readers) answerers.emplace_back(*index, scratch_bytes);
  std::vector<AnswerQueue> queues(kPartitions);
  std::vector<std::size_t> current(readers.size());  // Each thread's partition.
  std::size_t next = 0;
  const auto take = [&](std::size_t thread, common::Turn& /*turn*/) {
    while (next < kPartitions && partitions[next].end() == 0) ++next;
    if (next == kPartitions) return false;
    current[thread] = next++;
    partitions.discard_before(std::ranges::min(current));
    return true;
  };
  common::run_pipeline(readers.size(), take, [&](std::size_t thread, common::Turn& /*turn*/) {
    const std::size_t i = current[thread];
    on_progress(answerers[thread].answer(partitions[i], memory, queues[i]));
  });
  return queues;
}

std::uint64_t look_up_slice(std::span<Index* const> readers, const Slice& slice,
                            std::size_t answer_bytes, const Index::EntryVisitor& visit,
                            const OnProgress& on_progress) {
  // The least scratch space comes out of what the process may take beyond its cache.
  const std::size_t scratch_share = batching::BatchBudget::lookup_scratch_bytes(answer_bytes);
  AnswerMemory memory(answer_bytes - scratch_share);
  std::vector<AnswerQueue> queues = answer_partitions(
      readers, slice, std::clamp<std::size_t>(scratch_share / readers.size(), 256 << 10, 64 << 20),
      memory, on_progress);

  std::uint64_t absent = 0;
  for (const Chunk keys : slice.stripes) {
    batching::SpentMemory spent(keys.bytes());
    for (std::uint32_t offset = 0; offset < keys.end(); offset = keys.after(offset)) {
      spent.discard_before(keys.bytes().data() + offset);
      const Record key = keys.at(offset);
      bool found = false;
      const bool answered = queues[partition_of(key.tag)].pop([&](std::string_view value) {
        found = true;
        // Copying the view whole would cause a store-forwarding stall.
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
