#include "extsort/files/runs/Repeats.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

namespace extsort::files {
namespace {

constexpr std::uint32_t kMost32 = std::numeric_limits<std::uint32_t>::max();
constexpr std::size_t kSearchAhead = 24;
/// A batch with a longer record is not worth a second copy.
constexpr std::size_t kLongestCounted = 64 << 10;
constexpr std::size_t kMostProbes = 16;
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

void add_copy(char* record) {
  char* const copies = record + Record::kCopiesOffset;
  common::store(copies, common::load<std::uint32_t>(copies) + 1);
}

}  // namespace

Repeats::Repeats(const Order& order) : order_(order) { forget(); }

void Repeats::forget() {
  const std::scoped_lock lock(mutex_);
  // Otherwise equal records may differ, and all are wanted; or records move as memory is trimmed.
  reset((order_.text_breaks_ties || order_.unique) && order_.limit == Order::kNoLimit);
}

void Repeats::reset(bool on) {
  table_ = common::Region();
  held_bytes_ = promised_ = found_ = 0;
  due_ = 0;
  is_on_ = on;
}

inline Repeats::Slot& Repeats::slot_for(std::span<Slot> slots, std::uint32_t hash) {
  const std::size_t mask = slots.size() - 1;
  std::size_t at = hash & mask;
  for (std::size_t left = kMostProbes; slots[at].hash != hash && slots[at].place != 0 && left > 0;
       --left) {
    at = (at + 1) & mask;
  }
  return slots[at];
}

bool Repeats::make_room(std::size_t count, std::size_t end_offset, std::size_t limit_bytes) {
  const std::scoped_lock lock(mutex_);
  if (!is_on_ || end_offset >= kMost32) return false;
  const std::size_t slot_count = std::bit_ceil(2 * (promised_ + count));
  // While the table grows, the old one is there too.
  const std::size_t bytes = slot_count * sizeof(Slot) / 2 * 3;
  if (end_offset + bytes > limit_bytes) return false;
  held_bytes_ = bytes;
  promised_ += count;
  // The table pays from about kPayingShare on. While it is young, less is asked: if the different
  // records are few enough, the share that is found grows as fast as the table and the memory fill.
  const double fullness =
      std::max(static_cast<double>(end_offset) / static_cast<double>(limit_bytes),
               static_cast<double>(promised_) / kGrownRecords);
  due_share_ = kPayingShare * std::min(fullness, 1.0);
  return true;
}

void Repeats::grow(std::size_t count) {
  const std::span<const Slot> old_slots = slots();
  const common::Region old = std::exchange(table_, common::Region(count * sizeof(Slot)));
  for (const Slot& slot : old_slots) {
    if (slot.place != 0) slot_for(slots(), slot.hash) = slot;
  }
}

void Repeats::remember(char* memory, std::string_view records) {
  std::vector<Slot> entries;
  for (const char* at = records.begin(); at < records.end(); at = Record(at).end()) {
    if (!order_.unique && !Record(at).has_long_header()) continue;
    entries.push_back({hash_of_padded(Record(at).compared_bytes(order_)),
                       static_cast<std::uint32_t>(at - memory + 1)});
  }
  const std::scoped_lock lock(mutex_);
  if (!is_on_) return;
  memory_ = memory;
  if (slots().size() < 2 * promised_) grow(std::bit_ceil(2 * promised_));
  const std::span<Slot> all = slots();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i + kSearchAhead < entries.size()) {
      __builtin_prefetch(&all[entries[i + kSearchAhead].hash & (all.size() - 1)]);
    }
    Slot& slot = slot_for(all, entries[i].hash);
    if (slot.place == 0) slot = entries[i];
  }
}

void Repeats::sort(std::string_view records, BatchSorter& sorter, Scratch& scratch) {
  sift(records, sorter, scratch.searches);
  sorter.sort();
  if (!order_.unique && is_on_ && sorter.longest_bytes() <= kLongestCounted) {
    count_copies(sorter, scratch.counted);
  }
}

void Repeats::count_copies(BatchSorter& sorter, common::Buffer& counted) const {
  counted.clear();
  char* out = counted.room_for(sorter.stored_bytes() + sorter.count() * Record::kLongHeaderBytes);
  char* last = nullptr;
  sorter.for_each([&](const Record& record) {
    if (last != nullptr && equal_padded(record.body(), Record(last).body())) return add_copy(last);
    last = out;
    out = Record::write_long_header(out, record.body().size(), record.key_size());
    out = common::copy_padded(out, record.body());
  });
  counted.end_at(out);
  sorter.clear();
  sorter.add(counted.view());
  sorter.keep_order();
}

void Repeats::sift(std::string_view records, BatchSorter& sorter, std::vector<Search>& searches) {
  const Order order = order_;
  std::size_t count = 0;
  for (const char* at = records.begin(); at < records.end(); ++count) {
    if (count == searches.size()) searches.resize(count + count / 4 + 16);
    const Record record(at);
    searches[count] = {hash_of_padded(record.compared_bytes(order)),
                       static_cast<std::uint32_t>(at - records.data()), 0};
    at = record.end();
  }
  const std::span<Search> all(searches.data(), count);
  if (const std::scoped_lock lock(mutex_); table_.size() > 0) {
    found_ += count_repeats(records.data(), all);
    due_ += static_cast<double>(count) * due_share_;
    // It is judged whenever enough were due for chance to matter little.
    if (due_ >= 64 && static_cast<double>(std::exchange(found_, 0)) < std::exchange(due_, 0)) {
      reset(false);
    }
  }
  for (const Search& search : all) {
    if (search.found == 0) sorter.add(Record(records.data() + search.offset));
  }
}

std::size_t Repeats::count_repeats(const char* records, std::span<Search> searches) {
  const std::span<Slot> all = slots();
  const Order order = order_;
  char* const memory = memory_;
  std::size_t repeats = 0;

  // A search misses the cache twice, so it takes three steps, between which others take theirs.
  const auto find_slot = [&](const Search& search) {
    __builtin_prefetch(&all[search.hash & (all.size() - 1)]);
  };
  const auto find_record = [&](Search& search) {
    const Slot slot = slot_for(all, search.hash);
    search.found = slot.hash == search.hash ? slot.place : 0;
    __builtin_prefetch(memory + search.found);
    __builtin_prefetch(memory + search.found + std::uint8_t(records[search.offset]) +
                       Record::kLongHeaderBytes);
  };
  const auto count = [&](Search& search) {
    if (search.found == 0) return;
    char* const start = memory + search.found - 1;
    const Record earlier(start);
    const std::string_view bytes = Record(records + search.offset).compared_bytes(order);
    if (!equal_padded(bytes, earlier.compared_bytes(order)) || earlier.copies() == kMost32) {
      search.found = 0;
      return;
    }
    if (!order.unique) add_copy(start);
    ++repeats;
  };
  for (std::size_t i = 0; i < searches.size() + 2 * kSearchAhead; ++i) {
    if (i < searches.size()) find_slot(searches[i]);
    if (i - kSearchAhead < searches.size()) find_record(searches[i - kSearchAhead]);
    if (i - 2 * kSearchAhead < searches.size()) count(searches[i - 2 * kSearchAhead]);
  }
  return repeats;
}

}  // namespace extsort::files
