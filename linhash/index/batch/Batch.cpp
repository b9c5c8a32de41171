#include "linhash/index/batch/Batch.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <span>
#include <utility>
#include <vector>

#include "linhash/index/batch/Lookup.hpp"
#include "linhash/index/batch/PageOrder.hpp"
#include "linhash/index/batch/Removal.hpp"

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

common::StoreWorkspace Batch::pool_workspace(const common::StoreWorkspace& workspace) {
  // A sweep does not come back to a page, so the pool only has to make syncs of the journal rare.
  return workspace.with_cache(std::min<std::size_t>(workspace.budget_bytes / 4, 16 << 20));
}

common::StoreWorkspace Batch::workspace_for(Access access) const {
  const common::StoreWorkspace all = pool_workspace(workspace_);
  return access == Access::kRead ? all.with_cache(all.budget_bytes / reader_count()) : all;
}

std::size_t Batch::reader_count() const {
  constexpr std::uint64_t kKeyBytesPerReader = 256 << 10;
  constexpr std::uint64_t kMaxReaders = 4;
  return std::clamp<std::uint64_t>(spool_.memory_bytes() / kKeyBytesPerReader, 1,
                                   std::min<std::uint64_t>(workspace_.threads, kMaxReaders));
}

template <typename Visit, typename EndBlock>
void Batch::sweep(const Index& index, std::string_view phase, Visit visit, EndBlock end_block) {
  const std::uint64_t total = spool_.count();
  std::uint64_t done = 0;
  const auto locality_of = [&index](const Spool::Record& record) {
    return index.locality_of(line_of(record).key);
  };
  drain_in_page_order(spool_, workspace_, locality_of, [&](const Spool::Chunk& block) {
    for (std::uint32_t offset = 0; offset < block.end(); offset = block.after(offset)) {
      visit(line_of(block.at(offset)));
      if (++done % 4096 == 0) workspace_.progress(phase, done, total);
    }
    end_block();
  });
}

void Batch::insert_into(Index& index, bool replace) {
  // Replacing may add nothing to what the index has.
  Volume total = std::exchange(volume_, {});
  if (!replace) total += index.volume();
  index.reserve(total);
  const auto store = [&](const EntryLine& entry) {
    if (replace) {
      index.replace(entry.key, entry.value.value_or(""));
    } else {
      index.insert(entry.key, entry.value.value_or(""));
    }
  };
  sweep(index, "entries stored", store, [] {});
}

std::uint64_t Batch::remove_from(Index& index, bool defers_hot_keys) {
  constexpr std::size_t kMaxNeighbours = 1 << 15;
  const common::StoreWorkspace spare = workspace_.with_cache(workspace_.budget_bytes / 4);
  Removal removal(index, defers_hot_keys ? std::optional(spare) : std::nullopt);
  std::vector<EntryLine> neighbours;
  const auto remove_neighbours = [&] {
    removal.apply(neighbours);
    neighbours.clear();
  };
  const auto collect = [&](const EntryLine& request) {
    if (!neighbours.empty() &&
        (neighbours.size() == kMaxNeighbours ||
         index.locality_of(request.key) != index.locality_of(neighbours[0].key))) {
      remove_neighbours();
    }
    neighbours.push_back(request);
  };
  // Buckets merge at the commit. Before that, they would move entries behind the sweep.
  index.reserve(index.volume());
  sweep(index, "lines applied", collect, remove_neighbours);
  return std::exchange(absent_, 0) + removal.finish();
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
  // The spool and the pools have a quarter of the cache each.
  const std::size_t memory_bytes = workspace_.budget_bytes / 2;
  std::atomic<std::uint64_t> done = 0;
  spool_.drain([&](const Spool::Chunk& keys) {
    absent_ += look_up(readers, keys, memory_bytes, visit, [&](std::uint64_t count) {
      workspace_.progress("keys looked up", done += count, spool_.count());
    });
  });
  for (Index& other : others) index.pool().counts().reads += other.pool().counts().reads;
  return std::exchange(absent_, 0);
}

void compact(Index& index, const common::StoreWorkspace& workspace) {
  Batch batch(workspace, index.settings());
  index.scan([&](std::string_view key, std::string_view value) { batch.add_entry(key, value); },
             workspace.progress);
  index.clear();
  batch.insert_into(index, false);
}

}  // namespace linhash::index
