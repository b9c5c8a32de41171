#include "linhash/index/batch/Batch.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <span>
#include <utility>
#include <vector>

#include "linhash/batching/BatchBudget.hpp"
#include "linhash/batching/PageOrder.hpp"
#include "linhash/index/batch/Lookup.hpp"

namespace linhash::index {
namespace {

using batching::BatchBudget;
using batching::Spool;
using common::Access;

/// The record of a key to look up is just that key. Any other is a KeySize, the key and the value.
using KeySize = std::uint16_t;
constexpr KeySize kOnlyKey = 0xFFFF;
/// A longer key is absent from any index, also from one that replaces ours while the input is read.
constexpr std::size_t kMaxKeyBytes = kMaxPageBytes / 4;
static_assert(kMaxKeyBytes < kOnlyKey);

void append_line(Spool& spool, KeySize key_size, std::string_view key, std::string_view value) {
  char* record = spool.append_blank(0, sizeof key_size + key.size() + value.size());
  common::store(record, key_size);
  common::copy_short(common::copy_short(record + sizeof key_size, key), value);
}

EntryLine line_of(const Spool::Record& record) {
  const auto key_size = common::load<KeySize>(record.bytes.data());
  const char* key = record.bytes.data() + sizeof key_size;
  const char* end = record.bytes.data() + record.bytes.size();
  if (key_size == kOnlyKey) return {{key, end}};
  return {{key, key_size}, std::string_view(key + key_size, end)};
}

/// Calls `remove` for each run of requests for the values of one key, and for each request for
/// a whole key. Returns the sum of its results.
std::uint64_t remove_by_key(std::span<EntryLine> requests, const Batch::Remover& remove) {
  if (!std::ranges::is_sorted(requests, {}, &EntryLine::key)) {
    std::ranges::stable_sort(requests, {}, &EntryLine::key);
  }
  std::uint64_t absent = 0;
  std::vector<std::string_view> values;
  for (std::size_t i = 0; i < requests.size(); values.clear()) {
    const std::string_view key = requests[i].key;
    for (; i < requests.size() && requests[i].key == key && requests[i].value; ++i) {
      values.push_back(requests[i].value.value_or(""));
    }
    if (values.empty()) ++i;
    absent += remove(key, values);
  }
  return absent;
}

}  // namespace

Batch::Batch(const common::StoreWorkspace& workspace, const Settings& settings)
    : workspace_(workspace),
      settings_(settings),
      spool_(workspace, sizeof(KeySize) + kMaxKeyBytes + kMaxValueBytes) {}

void Batch::add_entry(std::string_view key, std::string_view value) {
  check_entry(settings_, key, value);
  append_line(spool_, static_cast<KeySize>(key.size()), key, value);
  volume_ += {1, cell_bytes(settings_, key, value)};
}

void Batch::add_key(std::string_view key) {
  if (key.size() > kMaxKeyBytes) {
    ++absent_;
  } else {
    spool_.append(0, key);
  }
}

void Batch::add_request(const EntryLine& request) {
  const std::string_view value = request.value.value_or("");
  if (request.key.size() > kMaxKeyBytes || value.size() > kMaxValueBytes) {
    ++absent_;
  } else {
    const auto key_size = static_cast<KeySize>(request.key.size());
    append_line(spool_, request.value ? key_size : kOnlyKey, request.key, value);
  }
}

common::StoreWorkspace Batch::workspace_for(Access access) const {
  const common::StoreWorkspace all = BatchBudget(workspace_).index_pools();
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
  batching::drain_in_page_order(spool_, workspace_, locality_of, [&](const Spool::Chunk& block) {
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

std::uint64_t Batch::remove_from(Index& index, const Remover& remove) {
  constexpr std::size_t kMaxGroupRequests = 1 << 15;
  std::vector<EntryLine> group;
  const auto remove_group = [&] {
    absent_ += remove_by_key(group, remove);
    group.clear();
  };
  const auto collect = [&](const EntryLine& request) {
    if (!group.empty() && (group.size() == kMaxGroupRequests ||
                           index.locality_of(request.key) != index.locality_of(group[0].key))) {
      remove_group();
    }
    group.push_back(request);
  };
  // Buckets merge at the commit. Before that, they would move entries behind the sweep.
  index.reserve(index.volume());
  sweep(index, "lines applied", collect, remove_group);
  return std::exchange(absent_, 0);
}

std::uint64_t Batch::look_up_in(Index& index, const Index::EntryVisitor& visit) {
  std::deque<Index> others;
  std::vector<Index*> readers = {&index};
  while (readers.size() < reader_count()) {
    Index& other = others.emplace_back(workspace_for(Access::kRead), index.path(), Access::kRead);
    // The lock does not keep another file from being renamed to this one's name.
    if (!index.has_its_name() || other.header() != index.header()) break;
    readers.push_back(&other);
  }
  const std::size_t memory_bytes = BatchBudget(workspace_).lookup_bytes();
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
