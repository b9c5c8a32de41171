#include "extsort/files/runs/DuplicateTable.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "common/keys/Hash.hpp"

namespace extsort::files {
namespace {

constexpr std::size_t kMostCounters = 4;
constexpr std::size_t kMostProbes = 16;

[[gnu::always_inline]] inline std::uint32_t slot_hash(std::string_view bytes) {
  return static_cast<std::uint32_t>(common::hash_padded(bytes, common::mix_bits(1)));
}

std::uint32_t hash_in(std::uint64_t slot) { return static_cast<std::uint32_t>(slot >> 32); }
std::uint32_t place_in(std::uint64_t slot) { return static_cast<std::uint32_t>(slot); }

std::size_t slots_for(std::size_t records) { return std::bit_ceil(2 * records); }

/// The slot that has `hash`, or else an empty one, or else another one near its own; and what it
/// held. A slot is filled once, perhaps by another thread meanwhile.
[[gnu::always_inline]] inline std::pair<std::size_t, std::uint64_t> find_slot(
    std::span<const std::uint64_t> slots, std::uint32_t hash) {
  for (std::size_t step = 0;; ++step) {
    const std::size_t at = (hash + step) & (slots.size() - 1);
    const std::uint64_t slot = __atomic_load_n(&slots[at], __ATOMIC_ACQUIRE);
    if (hash_in(slot) == hash || slot == 0 || step == kMostProbes) return {at, slot};
  }
}

void fill_slot(std::span<std::uint64_t> slots, std::uint64_t slot) {
  std::uint64_t empty = 0;
  __atomic_compare_exchange_n(&slots[find_slot(slots, hash_in(slot)).first], &empty, slot, false,
                              __ATOMIC_RELEASE, __ATOMIC_RELAXED);
}

}  // namespace

DuplicateTable::DuplicateTable(const Order& order, std::size_t threads)
    : order_(order), counters_(order.unique ? 0 : std::min(threads, kMostCounters)) {}

std::size_t DuplicateTable::bytes_for(std::size_t records) const {
  // While the table grows, the old one takes the place of the counters.
  const std::size_t counters = std::max<std::size_t>(counters_.size(), 1);
  return slots_for(records) * (sizeof(Slot) + counters * sizeof(std::uint32_t));
}

void DuplicateTable::reserve(std::size_t records, char* memory) {
  if (slots().empty()) memory_ = memory;
  if (slots_for(records) > slots().size()) resize(slots_for(records));
}

void DuplicateTable::resize(std::size_t slot_count) {
  const std::scoped_lock lock(resizing_);
  const std::span<const Slot> old_slots = slots();
  for (std::size_t at = 0; at < old_slots.size() && !counters_.empty(); ++at) {
    std::uint32_t count = 0;
    for (const Counters& counters : counters_) count += counters.data()[at];
    if (count > 0) SortRecord::add_copies(memory_ + place_in(old_slots[at]) - 1, count);
  }
  for (Counters& counters : counters_) {
    counters.memory = common::Region(slot_count * sizeof(std::uint32_t));
  }
  const common::Region old = std::exchange(table_, common::Region(slot_count * sizeof(Slot)));
  if (slot_count == 0) return;
  for (const Slot slot : old_slots) {
    if (slot != 0) slots()[find_slot(slots(), hash_in(slot)).first] = slot;
  }
}

void DuplicateTable::insert(std::string_view records) {
  constexpr std::size_t kPrefetchDistance = 16;
  const std::shared_lock lock(resizing_);
  const std::span<Slot> all = slots();
  if (all.empty()) return;
  std::array<Slot, kPrefetchDistance> prefetched{};
  std::size_t count = 0;
  for (const char* at = records.begin(); at < records.end(); at = SortRecord(at).end()) {
    // Only a long header has room for a count.
    if (!order_.unique && !SortRecord(at).has_long_header()) continue;
    const std::uint32_t hash = slot_hash(SortRecord(at).compared_bytes(order_));
    __builtin_prefetch(&all[hash & (all.size() - 1)]);
    const Slot slot = Slot{hash} << 32 | static_cast<std::uint32_t>(at - memory_ + 1);
    const Slot oldest = std::exchange(prefetched[count++ % kPrefetchDistance], slot);
    if (oldest != 0) fill_slot(all, oldest);
  }
  for (const Slot slot : prefetched) {
    if (slot != 0) fill_slot(all, slot);
  }
}

std::size_t DuplicateTable::probe(std::string_view records, BatchSorter& misses,
                                  std::size_t thread) {
  const std::shared_lock lock(resizing_);
  if (slots().empty()) {
    misses.add(records);
    return 0;
  }
  if (counters_.empty()) return probe_and_count(records, misses, nullptr);
  Counters& counters = counters_[thread % counters_.size()];
  const std::scoped_lock counting(counters.mutex);
  return probe_and_count(records, misses, counters.data());
}

// Group prefetching (Chen and others, 2004): a lookup misses the cache at its slot and again at the
// record, so a group of lookups takes each step together.
std::size_t DuplicateTable::probe_and_count(std::string_view records, BatchSorter& misses,
                                            std::uint32_t* counts) const {
  struct Lookup {
    const char* record;
    std::string_view bytes;
    std::uint32_t hash;
    std::uint32_t place;  ///< The low half of the slot that has the hash, or 0.
    std::size_t slot;
  };
  const std::span<const Slot> all = slots();
  const Order order = order_;
  const char* const memory = memory_;
  std::size_t hits = 0;

  std::array<Lookup, 64> group;
  for (const char* at = records.begin(); at < records.end();) {
    std::size_t size = 0;
    for (; size < group.size() && at < records.end(); ++size) {
      const SortRecord record(at);
      const std::uint32_t hash = slot_hash(record.compared_bytes(order));
      group[size] = {at, record.compared_bytes(order), hash};
      __builtin_prefetch(&all[hash & (all.size() - 1)]);
      at = record.end();
    }
    for (Lookup& lookup : std::span(group).first(size)) {
      const auto [slot, held] = find_slot(all, lookup.hash);
      lookup.slot = slot;
      lookup.place = hash_in(held) == lookup.hash ? place_in(held) : 0;
      const std::size_t last = SortRecord::kLongHeaderBytes + lookup.bytes.size();
      for (const std::size_t byte : {std::size_t{0}, last / 2, last}) {
        __builtin_prefetch(memory + lookup.place + byte);
      }
      if (counts != nullptr) __builtin_prefetch(counts + slot);
    }
    for (const Lookup& lookup : std::span(group).first(size)) {
      if (lookup.place != 0 &&
          common::equal_padded(lookup.bytes,
                               SortRecord(memory + lookup.place - 1).compared_bytes(order))) {
        if (counts != nullptr) ++counts[lookup.slot];
        ++hits;
      } else {
        misses.add(SortRecord(lookup.record));
      }
    }
  }
  return hits;
}

}  // namespace extsort::files
