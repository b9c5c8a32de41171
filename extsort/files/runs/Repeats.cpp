#include "extsort/files/runs/Repeats.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

namespace extsort::files {
namespace {

/// Steps between a prefetch and its use.
constexpr std::size_t kSearchAhead = 16;
constexpr std::size_t kMostProbes = 16;
/// A batch with a longer record is not worth a second copy.
constexpr std::size_t kLongestCounted = 64 << 10;
/// Keeps any count far from the end of its 32 bits.
constexpr std::uint64_t kMostCounted = std::uint64_t{1} << 31;
constexpr std::size_t kRunsBetweenTries = 16;
constexpr double kPayingShare = 0.4;
constexpr double kGrownRecords = 2e6;

[[gnu::always_inline]] inline std::uint32_t hash_of_padded(std::string_view bytes) {
  std::uint64_t hash = 0xD6E8FEB86659FD93 + bytes.size();
  const auto add = [&hash](std::uint64_t a, std::uint64_t b) {
    const __uint128_t product = __uint128_t{a ^ 0x9E3779B97F4A7C15} * (b ^ hash);
    hash = static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  };
  for (; bytes.size() > 16; bytes.remove_prefix(16)) {
    add(common::load<std::uint64_t>(bytes.data()), common::load<std::uint64_t>(bytes.data() + 8));
  }
  add(common::masked_word(bytes.data(), bytes.size(), 0),
      common::masked_word(bytes.data(), bytes.size(), 8));
  return static_cast<std::uint32_t>(hash ^ hash >> 32);
}

[[gnu::always_inline]] inline bool equal_padded(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  if (a.size() > 16) return a == b;
  const auto difference = [&](std::size_t at) {
    return common::masked_word(a.data(), a.size(), at) ^
           common::masked_word(b.data(), a.size(), at);
  };
  return (difference(0) | difference(8)) == 0;
}

void add_copies(char* record, std::uint32_t count) {
  char* const copies = record + Record::kCopiesOffset;
  common::store(copies, common::load<std::uint32_t>(copies) + count);
}

/// Rewrites the sorted records with long headers, in which equal neighbours are counted.
void count_neighbours(BatchSorter& sorter, common::Buffer& counted) {
  counted.clear();
  char* out = counted.room_for(sorter.stored_bytes() + sorter.count() * Record::kLongHeaderBytes);
  char* last = nullptr;
  sorter.for_each([&](const Record& record) {
    if (last != nullptr && equal_padded(record.body(), Record(last).body()))
      return add_copies(last, 1);
    last = out;
    out = Record::write_long_header(out, record.body().size(), record.key_size());
    out = common::copy_padded(out, record.body());
  });
  counted.end_at(out);
  sorter.clear();
  sorter.add(counted.view());
  sorter.keep_order();
}

/// The slot that has `hash`, or else an empty one, or else another one near its own; and what it
/// held. A slot is filled once, perhaps by another thread meanwhile.
[[gnu::always_inline]] inline std::pair<std::size_t, std::uint64_t> probe(
    std::span<const std::uint64_t> slots, std::uint32_t hash) {
  for (std::size_t step = 0;; ++step) {
    const std::size_t at = (hash + step) & (slots.size() - 1);
    const std::uint64_t slot = __atomic_load_n(&slots[at], __ATOMIC_ACQUIRE);
    if (slot >> 32 == hash || slot == 0 || step == kMostProbes) return {at, slot};
  }
}

void insert_slot(std::span<std::uint64_t> slots, std::uint64_t slot) {
  std::uint64_t empty = 0;
  __atomic_compare_exchange_n(&slots[probe(slots, static_cast<std::uint32_t>(slot >> 32)).first],
                              &empty, slot, false, __ATOMIC_RELEASE, __ATOMIC_RELAXED);
}

}  // namespace

Repeats::Repeats(const Order& order, std::size_t threads)
    : order_(order),
      // Otherwise equal records may differ, and all are wanted; or records move as memory is
      // trimmed.
      is_allowed_((order.text_breaks_ties || order.unique) && order.limit == Order::kNoLimit),
      used_tallies_(order.unique ? 0 : std::min(threads, tallies_.size())) {}

void Repeats::forget() {
  const std::size_t remembered = promised_;
  resize(0);
  const std::scoped_lock lock(judging_);
  const bool has_paid = counted_ >= kMostCounted || (is_on_ && 2 * counted_ > remembered);
  is_on_ = is_allowed_ && (has_paid || ++runs_in_vain_ % kRunsBetweenTries == 0);
  due_ = 0;
  found_ = counted_ = 0;
}

bool Repeats::make_room(std::size_t count, char* memory, std::size_t end_offset,
                        std::size_t limit_bytes) {
  if (!is_on_ && promised_ > 0) resize(0);
  if (!is_on_ || end_offset >= std::numeric_limits<std::uint32_t>::max()) return false;
  const std::size_t slot_count = std::bit_ceil(2 * (promised_ + count));
  // While the table grows, the old one takes the place of the tallies.
  const std::size_t bytes =
      slot_count * (sizeof(Slot) + std::max<std::size_t>(used_tallies_, 1) * sizeof(std::uint32_t));
  if (end_offset + bytes > limit_bytes) return false;
  if (promised_ == 0) memory_ = memory;
  if (slot_count > slots().size()) resize(slot_count);
  held_bytes_ = bytes;
  promised_ += count;

  // The table pays from about kPayingShare on. While it is young, less is asked: if the different
  // records are few enough, the share that is found grows as fast as the table and the memory fill.
  const double fullness =
      std::max(static_cast<double>(end_offset) / static_cast<double>(limit_bytes),
               static_cast<double>(promised_) / kGrownRecords);
  const std::scoped_lock lock(judging_);
  due_share_ = kPayingShare * std::min(fullness, 1.0);
  return true;
}

void Repeats::resize(std::size_t slot_count) {
  const std::scoped_lock lock(resizing_);
  const std::span<const Slot> old_slots = slots();
  const std::span<Tally> tallies = std::span(tallies_).first(used_tallies_);
  for (std::size_t at = 0; at < old_slots.size() && !tallies.empty(); ++at) {
    std::uint32_t count = 0;
    for (const Tally& tally : tallies) count += tally.data()[at];
    if (count > 0) add_copies(memory_ + static_cast<std::uint32_t>(old_slots[at]) - 1, count);
  }
  for (Tally& tally : tallies) tally.counts = common::Region(slot_count * sizeof(std::uint32_t));
  const common::Region old = std::exchange(table_, common::Region(slot_count * sizeof(Slot)));
  if (slot_count == 0) {
    held_bytes_ = promised_ = 0;
    return;
  }
  for (const Slot slot : old_slots) {
    if (slot != 0) slots()[probe(slots(), static_cast<std::uint32_t>(slot >> 32)).first] = slot;
  }
}

void Repeats::remember(std::string_view records) {
  const std::shared_lock lock(resizing_);
  const std::span<Slot> all = slots();
  if (all.empty()) return;
  std::array<Slot, kSearchAhead> waiting{};
  std::size_t count = 0;
  for (const char* at = records.begin(); at < records.end(); at = Record(at).end()) {
    if (!order_.unique && !Record(at).has_long_header()) continue;
    const std::uint32_t hash = hash_of_padded(Record(at).compared_bytes(order_));
    __builtin_prefetch(&all[hash & (all.size() - 1)]);
    const Slot slot = Slot{hash} << 32 | static_cast<std::uint32_t>(at - memory_ + 1);
    if (const Slot due = std::exchange(waiting[count++ % kSearchAhead], slot))
      insert_slot(all, due);
  }
  for (const Slot slot : std::span(waiting).first(std::min(count, kSearchAhead)))
    insert_slot(all, slot);
}

void Repeats::sort(std::string_view records, BatchSorter& sorter, Scratch& scratch) {
  if (const std::shared_lock lock(resizing_); table_.size() == 0) {
    sorter.add(records);
  } else if (order_.unique) {
    const std::size_t repeats = sift(records, sorter, nullptr);
    judge(repeats + sorter.added(), repeats);
  } else {
    if (!scratch.tally) scratch.tally = next_tally_++ % used_tallies_;
    Tally& tally = tallies_[*scratch.tally];
    const std::scoped_lock counting(tally.mutex);
    const std::size_t repeats = sift(records, sorter, tally.data());
    judge(repeats + sorter.added(), repeats);
  }
  sorter.sort();
  if (!order_.unique && is_on_ && sorter.longest_bytes() <= kLongestCounted) {
    count_neighbours(sorter, scratch.counted);
  }
}

void Repeats::judge(std::size_t records, std::size_t repeats) {
  const std::scoped_lock lock(judging_);
  due_ += static_cast<double>(records) * due_share_;
  found_ += repeats;
  counted_ += repeats;
  if (counted_ >= kMostCounted) is_on_ = false;
  if (due_ < 64) return;  // Chance would matter too much.
  if (static_cast<double>(std::exchange(found_, 0)) < std::exchange(due_, 0)) is_on_ = false;
}

std::size_t Repeats::sift(std::string_view records, BatchSorter& sorter,
                          std::uint32_t* counts) const {
  struct Search {
    const char* record;
    std::string_view bytes;
    std::uint32_t hash;
    std::uint32_t place;  ///< The low half of the slot that has the hash, or 0.
    std::size_t slot;
  };
  const std::span<const Slot> all = slots();
  const Order order = order_;
  const char* const memory = memory_;
  std::size_t repeats = 0;

  // A search misses the cache twice, so a group of them takes each step together.
  std::array<Search, 4 * kSearchAhead> group;
  for (const char* at = records.begin(); at < records.end();) {
    std::size_t size = 0;
    for (; size < group.size() && at < records.end(); ++size) {
      const Record record(at);
      const std::uint32_t hash = hash_of_padded(record.compared_bytes(order));
      group[size] = {at, record.compared_bytes(order), hash};
      __builtin_prefetch(&all[hash & (all.size() - 1)]);
      at = record.end();
    }
    for (Search& search : std::span(group).first(size)) {
      const auto [slot, held] = probe(all, search.hash);
      search.slot = slot;
      search.place = held >> 32 == search.hash ? static_cast<std::uint32_t>(held) : 0;
      const std::size_t last = Record::kLongHeaderBytes + search.bytes.size();
      for (const std::size_t byte : {std::size_t{0}, last / 2, last}) {
        __builtin_prefetch(memory + search.place + byte);
      }
      if (counts != nullptr) __builtin_prefetch(counts + slot);
    }
    for (const Search& search : std::span(group).first(size)) {
      if (search.place == 0 ||
          !equal_padded(search.bytes, Record(memory + search.place - 1).compared_bytes(order))) {
        sorter.add(Record(search.record));
        continue;
      }
      if (counts != nullptr) ++counts[search.slot];
      ++repeats;
    }
  }
  return repeats;
}

}  // namespace extsort::files
