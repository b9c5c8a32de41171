#include "extsort/files/runs/EarlyAggregation.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "common/keys/Hash.hpp"

namespace extsort::files {
namespace {

/// Below this, probing costs more than it saves.
constexpr double kMinHitRate = 0.4;
/// A table is asked for that rate once it has so many records, or memory is full. Until then it is
/// asked for less in proportion, since its hit rate grows as it fills.
constexpr double kFullTableRecords = 2e6;
/// With fewer, chance would decide.
constexpr double kLeastWantedHits = 64;
constexpr std::size_t kRunsBetweenTries = 16;
/// Keeps any count far from the end of its 32 bits.
constexpr std::uint64_t kMostHitsInRun = std::uint64_t{1} << 31;
/// A batch with a longer record is not worth a second copy.
constexpr std::size_t kLongestCountedBytes = 64 << 10;

/// Rewrites the sorted records with long headers, in which equal neighbours are counted.
void count_neighbours(BatchSorter& sorter, common::Buffer& counted) {
  counted.clear();
  char* out =
      counted.room_for(sorter.stored_bytes() + sorter.count() * SortRecord::kLongHeaderBytes);
  char* last = nullptr;
  sorter.for_each([&](const SortRecord& record) {
    if (last != nullptr && common::equal_padded(record.body(), SortRecord(last).body())) {
      return SortRecord::add_copies(last, 1);
    }
    last = out;
    out = SortRecord::write_long_header(out, record.body().size(), record.key_size());
    out = common::copy_padded(out, record.body());
  });
  counted.end_at(out);
  sorter.clear();
  sorter.add(counted.view());
  sorter.keep_order();
}

}  // namespace

EarlyAggregation::EarlyAggregation(const Order& order, std::size_t threads)
    : counts_copies_(!order.unique),
      // Records that are equal but not identical are all wanted; and under a limit, records move.
      is_allowed_((order.text_breaks_ties || order.unique) && order.limit == Order::kNoLimit),
      table_(order, threads) {}

void EarlyAggregation::sort(std::string_view records, BatchSorter& sorter, Scratch& scratch) {
  const double min_hit_rate = min_hit_rate_;
  scratch.hits = table_.probe(records, sorter, scratch.thread);
  scratch.wanted_hits = min_hit_rate * static_cast<double>(scratch.hits + sorter.added());
  sorter.sort();
  if (counts_copies_ && is_on_ && sorter.longest_bytes() <= kLongestCountedBytes) {
    count_neighbours(sorter, scratch.counted);
  }
}

void EarlyAggregation::adapt(Scratch& scratch) {
  wanted_hits_ += std::exchange(scratch.wanted_hits, 0);
  recent_hits_ += scratch.hits;
  run_hits_ += std::exchange(scratch.hits, 0);
  if (run_hits_ >= kMostHitsInRun) is_on_ = false;
  if (wanted_hits_ < kLeastWantedHits) return;
  if (static_cast<double>(recent_hits_) < wanted_hits_) is_on_ = false;
  wanted_hits_ = 0;
  recent_hits_ = 0;
}

bool EarlyAggregation::reserve(std::size_t count, char* memory, std::size_t end_offset,
                               std::size_t limit_bytes) {
  if (!is_on_ && reserved_ > 0) free_table();
  if (!is_on_ || end_offset >= std::numeric_limits<std::uint32_t>::max() ||
      end_offset + table_.bytes_for(reserved_ + count) > limit_bytes) {
    return false;
  }
  table_.reserve(reserved_ += count, memory);
  const double fullness =
      std::max(static_cast<double>(end_offset) / static_cast<double>(limit_bytes),
               static_cast<double>(reserved_) / kFullTableRecords);
  next_min_hit_rate_ = kMinHitRate * std::min(fullness, 1.0);
  return true;
}

void EarlyAggregation::insert(std::string_view records) {
  table_.insert(records);
  min_hit_rate_ = next_min_hit_rate_.load();
}

void EarlyAggregation::end_run() {
  const bool was_productive = run_hits_ >= kMostHitsInRun || (is_on_ && 2 * run_hits_ > reserved_);
  is_on_ = is_allowed_ && (was_productive || ++unproductive_runs_ % kRunsBetweenTries == 0);
  min_hit_rate_ = wanted_hits_ = 0;
  free_table();
  recent_hits_ = run_hits_ = 0;
}

void EarlyAggregation::free_table() {
  table_.clear();
  reserved_ = 0;
}

}  // namespace extsort::files
