#include "linhash/index/Lookup.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "common/keys/Bytes.hpp"
#include "common/system/Pipeline.hpp"
#include "common/system/Region.hpp"
#include "linhash/index/RecordOrder.hpp"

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
  std::size_t keys = 0;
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

/// One thread's answers. An answer is each value behind its size, and then `kEnd`.
class Answers {
 public:
  Answers(std::size_t capacity_bytes, std::size_t most_keys)
      : sorter_(most_keys),
        by_page_(std::min<std::size_t>(capacity_bytes / 8, kEnd)),
        by_key_(capacity_bytes - by_page_.size()) {}

  /// The answers to `keys`, in their order; null if they do not fit. Overwrites the tags.
  const char* add(Index& index, const Chunk& keys, const OnProgress& on_progress) {
    const std::size_t room = std::min(by_page_.size(), by_key_.size() - used_bytes_);
    std::size_t size = 0;
    const auto append = [this, room, &size](Size mark, std::string_view value) {
      char* const start = by_page_.data() + std::min(size, room);
      size += sizeof mark + value.size();
      if (size > room) return;
      common::store(start, mark);
      common::copy_short(start + sizeof mark, value);
    };
    const Index::EntryVisitor append_value = [&append](std::string_view, std::string_view value) {
      append(static_cast<Size>(value.size()), value);
    };
    const RecordOrder order = sorter_.sort(keys, [](const auto& key) { return key.tag; });
    for (const std::uint64_t number : order) {
      keys.set_tag(offset_of(number), static_cast<std::uint32_t>(size));
      index.scan(keys.at(offset_of(number)).bytes, append_value);
      append(kEnd, "");
      if (size > room) return nullptr;
    }
    on_progress(order.size());

    char* const start = by_key_.data() + std::exchange(used_bytes_, used_bytes_ + size);
    char* end = start;
    for (std::uint32_t offset = 0; offset < keys.end(); offset = keys.after(offset)) {
      const char* answer = by_page_.data() + keys.at(offset).tag;
      end = common::copy_short(end, {answer, read(answer, [](std::string_view) {})});
    }
    return start;
  }

  /// Visits the values of an answer, and returns its end.
  template <typename Visit>
  static const char* read(const char* at, Visit visit) {
    for (auto size = common::load<Size>(at); size != kEnd; size = common::load<Size>(at)) {
      visit({at + sizeof size, size});
      at += sizeof size + size;
    }
    return at + sizeof kEnd;
  }

 private:
  using Size = std::uint32_t;
  static constexpr Size kEnd = ~Size{0};

  RecordSorter sorter_;
  common::Region by_page_;  ///< The answers of one partition, as they are found.
  common::Region by_key_;
  std::size_t used_bytes_ = 0;
};

std::uint64_t look_up_slice(std::span<Index* const> readers, const Slice& slice,
                            std::size_t answer_bytes, const Index::EntryVisitor& visit,
                            const OnProgress& on_progress) {
  std::vector<Answers> memory;
  while (memory.size() < readers.size())
    memory.emplace_back(answer_bytes / readers.size(), slice.keys);
  std::vector<const char*> next_answer(kPartitions);
  {
    const PartitionedKeys partitions(readers, slice);
    common::run_in_parallel(
        readers.size(), kPartitions, [&](std::size_t thread, std::size_t partition) {
          const Chunk keys = partitions[partition];
          if (keys.end() == 0) return;
          next_answer[partition] = memory[thread].add(*readers[thread], keys, on_progress);
        });
  }

  std::uint64_t absent = 0;
  for (const Chunk keys : slice.stripes) {
    for (std::uint32_t offset = 0; offset < keys.end(); offset = keys.after(offset)) {
      const common::Spool::Record key = keys.at(offset);
      const char*& answer = next_answer[partition_of(key.tag)];
      if (answer == nullptr) {
        absent += readers[0]->scan(key.bytes, visit) == 0;
        on_progress(1);
        continue;
      }
      // The processor follows a few streams by itself, but not hundreds.
      __builtin_prefetch(answer + 96);
      bool found = false;
      answer = Answers::read(answer, [&](std::string_view value) {
        found = true;
        visit(key.bytes, value);
      });
      absent += !found;
    }
  }
  return absent;
}

}  // namespace

std::uint64_t look_up(std::span<Index* const> readers, const Chunk& keys, std::size_t memory_bytes,
                      const Index::EntryVisitor& visit, const OnProgress& on_progress) {
  // Beside its copy, a key takes its place in a RecordOrder and, with some to spare, an answer.
  constexpr std::size_t kOrderBytes = sizeof(RecordOrder::value_type);
  const Volume volume = readers[0]->volume();
  const std::size_t entry_bytes = volume.bytes / std::max<std::uint64_t>(volume.entries, 1);
  const std::size_t key_bytes = kOrderBytes + (entry_bytes + 2) * 5 / 4;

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
      slice.keys += count;
      slice.bytes += end - begin;
    }
    const std::size_t taken = std::min(slice.bytes + slice.keys * kOrderBytes, memory_bytes);
    absent += look_up_slice(readers, slice, memory_bytes - taken, visit, on_progress);
  }
  return absent;
}

}  // namespace linhash::index
