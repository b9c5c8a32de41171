#include "linhash/index/Lookup.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <future>
#include <numeric>
#include <utility>
#include <vector>

#include "common/storage/Prefault.hpp"

namespace linhash::index {
namespace {

using Chunk = common::Spool::Chunk;

constexpr unsigned kPartitionBits = 10;
constexpr std::size_t kPartitions = 1 << kPartitionBits;
/// A key's partition number, and the sizes in its answer.
constexpr std::size_t kKeyOverheadBytes = 10;

/// A copy of the keys, partition after partition, each in the old order.
class PartitionedKeys {
 public:
  PartitionedKeys(const Index& index, const Chunk& keys) : records_(keys.end()) {
    const auto resident = common::prefault(records_.bytes());
    for (std::uint32_t offset = 0; offset < keys.end(); offset = keys.after(offset)) {
      const std::uint32_t partition =
          index.locality_of(keys.at(offset).bytes) >> (32 - kPartitionBits);
      sequence_.push_back(static_cast<std::uint16_t>(partition));
      starts_[partition + 1] += keys.raw_at(offset).size();
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    auto ends = starts_;
    std::uint32_t offset = 0;
    for (const std::uint16_t partition : sequence_) {
      const std::string_view record = keys.raw_at(std::exchange(offset, keys.after(offset)));
      ends[partition] += record.copy(records_.data() + ends[partition], record.size());
    }
  }

  Chunk operator[](std::size_t partition) const {
    return Chunk({records_.data() + starts_[partition], records_.data() + starts_[partition + 1]});
  }
  /// The partition of each key, in the old order.
  const std::vector<std::uint16_t>& sequence() const { return sequence_; }

 private:
  common::Region records_;
  std::array<std::size_t, kPartitions + 1> starts_{};
  std::vector<std::uint16_t> sequence_;
};

/// One thread's answers. An answer is each value behind its size, and then `kEnd`.
class Answers {
 public:
  explicit Answers(std::size_t capacity_bytes) : memory_(capacity_bytes) {}

  const char* end() const { return memory_.data() + used_bytes_; }

  /// Returns false, and adds nothing, if the key's values do not fit.
  bool add(Index& index, std::string_view key) {
    std::size_t end = used_bytes_;
    const auto append = [this, &end](Size size, std::string_view value) {
      const std::size_t start = std::exchange(end, end + sizeof size + value.size());
      if (end > memory_.size()) return;
      common::store(memory_.data() + start, size);
      value.copy(memory_.data() + start + sizeof size, value.size());
    };
    index.scan(key, [&append](std::string_view, std::string_view value) {
      append(static_cast<Size>(value.size()), value);
    });
    append(kEnd, "");
    if (end > memory_.size()) return false;
    used_bytes_ = end;
    return true;
  }

  /// Visits the first of `answers` and drops it. Returns the number of its values.
  static std::uint64_t take(std::string_view& answers, std::string_view key,
                            const Index::EntryVisitor& visit) {
    // The processor follows a few streams by itself, but not a thousand.
    __builtin_prefetch(answers.data() + std::min<std::size_t>(128, answers.size()));
    for (std::uint64_t count = 0;; ++count) {
      const auto size = common::load<Size>(answers.data());
      answers.remove_prefix(sizeof size);
      if (size == kEnd) return count;
      visit(key, answers.substr(0, size));
      answers.remove_prefix(size);
    }
  }

 private:
  using Size = std::uint32_t;
  static constexpr Size kEnd = ~Size{0};

  common::Region memory_;
  std::size_t used_bytes_ = 0;
};

std::uint64_t look_up_slice(std::span<Index* const> readers, const Chunk& keys,
                            std::size_t answer_bytes, const Index::EntryVisitor& visit,
                            const std::function<void(std::uint64_t)>& on_progress) {
  const PartitionedKeys partitions(*readers[0], keys);

  std::vector<std::string_view> answers_of(kPartitions);
  std::atomic<std::size_t> next_partition = 0;
  const auto answer_partitions = [&](Index* index) {
    Answers answers(answer_bytes / readers.size());
    bool has_room = true;
    for (std::size_t partition = 0; has_room && (partition = next_partition++) < kPartitions;) {
      const Chunk part = partitions[partition];
      const char* start = answers.end();
      std::uint64_t count = 0;
      for (std::uint32_t offset = 0; offset < part.end() && has_room; offset = part.after(offset)) {
        has_room = answers.add(*index, part.at(offset).bytes);
        count += has_room;
      }
      answers_of[partition] = {start, answers.end()};
      if (count > 0) on_progress(count);
    }
    return answers;
  };
  std::vector<std::future<Answers>> threads;
  for (Index* index : readers.subspan(1)) {
    threads.push_back(std::async(std::launch::async, answer_partitions, index));
  }
  std::vector<Answers> memory;
  memory.push_back(answer_partitions(readers[0]));
  for (auto& thread : threads) memory.push_back(thread.get());

  std::uint64_t absent = 0;
  std::uint32_t offset = 0;
  for (const std::uint16_t partition : partitions.sequence()) {
    const std::string_view key = keys.at(std::exchange(offset, keys.after(offset))).bytes;
    if (answers_of[partition].empty()) {
      absent += readers[0]->scan(key, visit) == 0;
      on_progress(1);
    } else {
      absent += Answers::take(answers_of[partition], key, visit) == 0;
    }
  }
  return absent;
}

}  // namespace

std::uint64_t look_up(std::span<Index* const> readers, const Chunk& keys, std::size_t memory_bytes,
                      const Index::EntryVisitor& visit,
                      const std::function<void(std::uint64_t)>& on_progress) {
  // As many keys at a time as leave room for an average entry each.
  const Volume volume = readers[0]->volume();
  const std::uint64_t entry_bytes = volume.bytes / std::max<std::uint64_t>(volume.entries, 1);
  std::uint64_t absent = 0;
  for (std::uint32_t begin = 0, end = 0; begin < keys.end(); begin = end) {
    std::uint64_t count = 0;
    do {
      end = keys.after(end);
    } while (end < keys.end() &&
             end - begin + ++count * (entry_bytes + kKeyOverheadBytes) < memory_bytes);
    const std::size_t taken = end - begin + count * sizeof(std::uint16_t);
    absent += look_up_slice(readers, Chunk(keys.bytes().substr(begin, end - begin)),
                            memory_bytes - std::min(taken, memory_bytes), visit, on_progress);
  }
  return absent;
}

}  // namespace linhash::index
