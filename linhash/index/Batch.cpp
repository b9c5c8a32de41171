#include "linhash/index/Batch.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <future>
#include <span>
#include <utility>
#include <vector>

#include "common/keys/KeySort.hpp"
#include "linhash/index/Lookup.hpp"

namespace linhash::index {
namespace {

using common::Access;
using common::Spool;

/// A record is the key and then the value. Its tag is the key's size, or this if it is all key.
constexpr std::uint32_t kOnlyKey = ~std::uint32_t{0};

EntryLine line_of(const Spool::Record& record) {
  if (record.tag == kOnlyKey) return {record.bytes};
  return {record.bytes.substr(0, record.tag), record.bytes.substr(record.tag)};
}

/// Fills `block` with the first records of `order`, and returns the rest of that.
std::span<const std::uint64_t> gather(const Spool::Chunk& chunk,
                                      std::span<const std::uint64_t> order, std::string& block) {
  constexpr std::size_t kBlockBytes = 1 << 20;
  constexpr std::size_t kPrefetchDistance = 16;
  block.clear();
  for (; !order.empty() && block.size() < kBlockBytes; order = order.subspan(1)) {
    chunk.prefetch(
        static_cast<std::uint32_t>(order[std::min(kPrefetchDistance, order.size() - 1)]));
    block += chunk.raw_at(static_cast<std::uint32_t>(order[0]));
  }
  return order;
}

/// Returns how many of the requests found nothing.
std::uint64_t remove_all(Index& index, std::span<EntryLine> requests) {
  // A key's requests are brought together, so that they share one pass over its chain.
  std::ranges::stable_sort(requests, {}, &EntryLine::key);
  std::uint64_t absent = 0;
  std::vector<std::string_view> values;
  for (std::size_t i = 0; i < requests.size(); values.clear()) {
    const std::string_view key = requests[i].key;
    for (; i < requests.size() && requests[i].key == key && requests[i].value; ++i) {
      values.push_back(requests[i].value.value_or(""));
    }
    if (values.empty()) {
      absent += index.remove(requests[i++].key) == 0;
    } else {
      absent += values.size() - index.remove(key, values);
    }
  }
  return absent;
}

}  // namespace

Batch::Batch(const common::StoreWorkspace& workspace, const Settings& settings)
    : workspace_(workspace),
      settings_(settings),
      spool_(workspace, settings.max_key_bytes() + kMaxValueBytes) {}

void Batch::add_entry(std::string_view key, std::string_view value) {
  check_entry(settings_, key, value);
  spool_.append(static_cast<std::uint32_t>(key.size()), key, value);
  volume_ += {1, cell_bytes(settings_, key, value)};
}

void Batch::add_request(const EntryLine& request) {
  const std::string_view value = request.value.value_or("");
  if (request.key.size() > settings_.max_key_bytes() || value.size() > kMaxValueBytes) {
    ++absent_;
  } else {
    const auto key_size = static_cast<std::uint32_t>(request.key.size());
    spool_.append(request.value ? key_size : kOnlyKey, request.key, value);
  }
}

std::uint64_t Batch::spare_bytes() const {
  // Sorting or partitioning a chunk takes about as much again.
  const std::uint64_t cache = workspace_.budget_bytes;
  return cache - std::min(spool_.memory_bytes() * 9 / 4, cache * 9 / 16);
}

std::size_t Batch::reader_count() const {
  constexpr std::uint64_t kKeyBytesPerReader = 256 << 10;
  constexpr std::uint64_t kMaxReaders = 4;
  return std::clamp<std::uint64_t>(spool_.memory_bytes() / kKeyBytesPerReader, 1,
                                   std::min<std::uint64_t>(workspace_.threads, kMaxReaders));
}

common::StoreWorkspace Batch::workspace_for(Access access) const {
  // A chunk is one sweep, which does not come back to a page. Only the changes of several chunks
  // gain from a large pool: it writes each page once.
  constexpr std::uint64_t kSweepBytes = 16 << 20;
  if (access == Access::kRead) {
    return workspace_.with_cache(std::min(spare_bytes() / 4 / reader_count(), kSweepBytes));
  }
  return workspace_.with_cache(spool_.has_spilled() ? spare_bytes()
                                                    : std::min(spare_bytes(), kSweepBytes));
}

void Batch::drain_sorted(const Index& index, std::string_view phase,
                         const std::function<void(const Spool::Chunk&)>& visit) {
  // Each number is a record's locality and then its offset, so equal keys keep their order.
  const common::Region memory(spool_.max_chunk_records() * sizeof(std::uint64_t));
  auto* const numbers = reinterpret_cast<std::uint64_t*>(memory.data());
  std::uint64_t done = 0;
  std::string block;
  std::string next_block;
  spool_.drain([&](const Spool::Chunk& chunk) {
    std::size_t count = 0;
    for (std::uint32_t offset = 0; offset < chunk.end(); offset = chunk.after(offset)) {
      const std::uint64_t locality = index.locality_of(line_of(chunk.at(offset)).key);
      numbers[count++] = locality << 32 | offset;
    }
    common::sort_keys({numbers, count});

    // Gathering is all cache misses, so another thread does it, one block ahead.
    std::span<const std::uint64_t> rest = gather(chunk, {numbers, count}, block);
    while (!rest.empty()) {
      auto gathering = std::async(std::launch::async, gather, chunk, rest, std::ref(next_block));
      visit(Spool::Chunk(block));
      workspace_.progress(phase, done + count - rest.size(), spool_.count());
      rest = gathering.get();
      block.swap(next_block);
    }
    visit(Spool::Chunk(block));
    workspace_.progress(phase, done += count, spool_.count());
  });
}

void Batch::insert_into(Index& index, bool replace) {
  // Replacing may add nothing to what the index has.
  Volume total = std::exchange(volume_, {});
  if (!replace) total += index.volume();
  index.reserve(total);
  drain_sorted(index, "entries stored", [&](const Spool::Chunk& block) {
    for (std::uint32_t offset = 0; offset < block.end(); offset = block.after(offset)) {
      const auto [key, value] = line_of(block.at(offset));
      if (replace) {
        index.replace(key, value.value_or(""));
      } else {
        index.insert(key, value.value_or(""));
      }
    }
  });
}

std::uint64_t Batch::remove_from(Index& index) {
  constexpr std::size_t kMaxNeighbours = 1 << 15;
  std::vector<EntryLine> neighbours;
  drain_sorted(index, "lines applied", [&](const Spool::Chunk& block) {
    for (std::uint32_t offset = 0; offset < block.end(); neighbours.clear()) {
      const std::uint32_t locality = index.locality_of(line_of(block.at(offset)).key);
      do {
        neighbours.push_back(line_of(block.at(offset)));
        offset = block.after(offset);
      } while (offset < block.end() && neighbours.size() < kMaxNeighbours &&
               index.locality_of(line_of(block.at(offset)).key) == locality);
      absent_ += remove_all(index, neighbours);
    }
  });
  return std::exchange(absent_, 0);
}

std::uint64_t Batch::look_up_in(Index& index, const Index::EntryVisitor& visit) {
  std::deque<Index> others;
  std::vector<Index*> readers = {&index};
  while (readers.size() < reader_count()) {
    Index& other = others.emplace_back(workspace_for(Access::kRead), index.path(), Access::kRead);
    // The lock does not keep another file from being renamed to this one's name.
    if (other.header() != index.header()) break;
    readers.push_back(&other);
  }
  std::atomic<std::uint64_t> done = 0;
  spool_.drain([&](const Spool::Chunk& keys) {
    absent_ += look_up(readers, keys, spare_bytes() / 4 * 3, visit, [&](std::uint64_t count) {
      workspace_.progress("keys looked up", done += count, spool_.count());
    });
  });
  for (Index& other : others) index.pool().counts().reads += other.pool().counts().reads;
  return std::exchange(absent_, 0);
}

void compact(Index& index, const common::StoreWorkspace& workspace) {
  Batch batch(workspace, index.settings());
  std::uint64_t count = 0;
  index.scan([&](std::string_view key, std::string_view value) {
    batch.add_entry(key, value);
    if (++count % 4096 == 0) workspace.progress("entries read", count, index.volume().entries);
  });
  index.clear();
  batch.insert_into(index, false);
}

}  // namespace linhash::index
