#include "extsort/files/runs/BatchSorter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "common/keys/RadixSort.hpp"

namespace extsort::files {

/// Groups up to this size are sorted by comparing records.
constexpr std::size_t kSmallGroup = 14;
constexpr std::size_t kMostReserved = 1 << 18;

void BatchSorter::add(std::string_view records) {
  // Room that is never used costs nothing, while growing touches fresh pages.
  if (records_.capacity() == 0) records_.reserve(std::min(records.size() / 16, kMostReserved));
  std::size_t longest = longest_bytes_;
  for (const char* at = records.begin(); at < records.end();) {
    const SortRecord record(at);
    __builtin_prefetch(at + 1024);
    records_.push_back(record.start());
    longest = std::max(longest, record.stored_size());
    at = record.end();
  }
  stored_bytes_ += records.size();
  longest_bytes_ = longest;
  stretch_ends_.push_back(records_.size());
}

void BatchSorter::add_before(std::string_view bound, std::string_view records) {
  for (const char* at = records.begin(); at < records.end();) {
    const SortRecord record(at);
    if (order_.compare(record.compared_bytes(order_), bound) < 0) add(record);
    at = record.end();
  }
}

void BatchSorter::keep_first(std::uint64_t count) {
  if (entries_.size() <= count) return;
  entries_.resize(count);
  count_stored_bytes();
}

void BatchSorter::keep_order() {
  position_mask_ = std::bit_ceil(records_.size() + 2) - 1;
  entries_.resize(records_.size());
  std::iota(entries_.begin(), entries_.end(), 0);
}

void BatchSorter::sort() {
  keep_order();
  if (entries_.empty()) return;
  // A stack instead of recursion: keys can be made to tie a million levels deep.
  if (!sort_by_plain_prefixes()) unsorted_.push_back({entries_, 0});
  while (!unsorted_.empty()) {
    const Group group = unsorted_.back();
    unsorted_.pop_back();
    sort_group(group);
  }
  if (order_.key_order != nullptr) break_ties(*order_.key_order);
  if (order_.unique) drop_duplicates();
  keep_first(order_.limit);
}

void BatchSorter::merge() {
  keep_order();
  const auto comes_first = [this](std::uint64_t a, std::uint64_t b) {
    return order_.compare(bytes_of(a), bytes_of(b)) < 0;
  };
  std::ptrdiff_t merged = 0;
  const auto begin = entries_.begin();
  for (std::size_t i = 1; i < stretch_ends_.size(); ++i) {
    const auto middle = begin + static_cast<std::ptrdiff_t>(stretch_ends_[i - 1]);
    const auto end = begin + static_cast<std::ptrdiff_t>(stretch_ends_[i]);
    const auto first = std::upper_bound(begin, middle, *middle, comes_first);
    const auto last = std::lower_bound(middle, end, middle[-1], comes_first);
    if ((merged += last - first) > (end - begin) / 4) return sort();
    std::inplace_merge(first, middle, last, comes_first);
  }
  if (order_.unique && stretch_ends_.size() > 1) drop_duplicates();
}

ByteRanges BatchSorter::find_ranges(const Group& group) const {
  const Order order = order_;
  for (std::size_t depth = group.depth;;) {
    ByteRanges ranges{depth};
    visit_records(group.entries, [&](std::uint64_t /*entry*/, const SortRecord& record) {
      ranges.add(record.compared_bytes(order));
    });
    const std::size_t shared = ranges.shared_bytes();
    if (ranges.sees_every_end() || ranges.shortest < depth || shared < Window::kBytes / 4 * 3)
      return ranges;
    depth += shared;
  }
}

void BatchSorter::sort_group(const Group& group) {
  const std::span<std::uint64_t> entries = group.entries;
  const std::uint64_t mask = position_mask_;
  const Order order = order_;
  const ByteRanges ranges = find_ranges(group);
  // Keys that have ended would tie with one that goes on in zeros, for as long as it does.
  if (ranges.shortest < ranges.depth && !ranges.sees_every_end()) return sort_by_comparing(group);
  const PrefixCode prefix_of(ranges, std::popcount(mask), order.descending);
  visit_records(entries, [&](std::uint64_t& entry, const SortRecord& record) {
    entry = prefix_of(record.compared_bytes(order)) | (entry & mask);
  });
  prefix_of.is_whole() ? common::radix_sort(entries, scratch_)
                       : sort_entries(entries, prefix_of.next_depth());
}

bool BatchSorter::sort_by_plain_prefixes() {
  constexpr std::size_t kSamples = 64;
  if (entries_.size() < 2 * kSamples) return false;
  std::array<__uint128_t, kSamples> samples;
  for (std::size_t i = 0; i < kSamples; ++i) {
    samples[i] = leading_bytes(bytes_of(entries_[(entries_.size() - 1) * i / (kSamples - 1)]));
  }
  std::sort(samples.begin(), samples.end());
  // The sample may share up to eight bytes, and the next four have to tell all of it apart.
  const __uint128_t first = samples.front();
  const int shared_bits =
      std::countl_zero(static_cast<std::uint64_t>((first ^ samples.back()) >> 64)) / 8 * 8;
  const auto tie = [=](__uint128_t a, __uint128_t b) { return (a ^ b) >> (96 - shared_bits) == 0; };
  if (std::adjacent_find(samples.begin(), samples.end(), tie) != samples.end()) return false;

  const Order order = order_;
  const std::uint64_t mask = position_mask_;
  const std::uint64_t flip = order.descending ? ~std::uint64_t{0} : 0;
  std::uint64_t differing = 0;
  visit_records(entries_, [&](std::uint64_t& entry, const SortRecord& record) {
    const __uint128_t leading = leading_bytes(record.compared_bytes(order));
    differing |= static_cast<std::uint64_t>((leading ^ first) >> 64);
    entry = ((static_cast<std::uint64_t>(leading >> (64 - shared_bits)) ^ flip) & ~mask) |
            (entry & mask);
  });
  if (std::countl_zero(differing) < shared_bits) return false;
  sort_entries(entries_, static_cast<std::size_t>(shared_bits + std::countl_zero(mask)) / 8);
  return true;
}

void BatchSorter::sort_entries(std::span<std::uint64_t> entries, std::size_t depth) {
  common::radix_sort(entries, scratch_);
  const std::uint64_t mask = position_mask_;
  for (std::size_t begin = 0, end = 1; end < entries.size(); begin = end++) {
    if ((entries[begin] ^ entries[end]) > mask) continue;
    while (end < entries.size() && (entries[begin] ^ entries[end]) <= mask) ++end;
    const Group tied{entries.subspan(begin, end - begin), depth};
    if (tied.entries.size() <= kSmallGroup) {
      sort_by_comparing(tied);
    } else {
      unsorted_.push_back(tied);
    }
  }
}

void BatchSorter::sort_by_comparing(const Group& group) const {
  const auto comes_first = [&](std::uint64_t a, std::uint64_t b) {
    const std::string_view first = bytes_of(a);
    const std::string_view second = bytes_of(b);
    const std::size_t depth = std::min({group.depth, first.size(), second.size()});
    return order_.compare_bytes(first.substr(depth), second.substr(depth)) < 0;
  };
  const std::span<std::uint64_t> entries = group.entries;
  if (entries.size() > kSmallGroup)
    return std::stable_sort(entries.begin(), entries.end(), comes_first);
  for (std::size_t i = 1; i < entries.size(); ++i) {
    const std::uint64_t entry = entries[i];
    std::size_t place = i;
    for (; place > 0 && comes_first(entry, entries[place - 1]); --place) {
      entries[place] = entries[place - 1];
    }
    entries[place] = entry;
  }
}

void BatchSorter::break_ties(const KeyOrder& keys) {
  const auto comes_first = [&](std::uint64_t a, std::uint64_t b) {
    const int comparison = keys.compare(bytes_of(a), bytes_of(b));
    return comparison < 0 || (comparison == 0 && (a & position_mask_) < (b & position_mask_));
  };
  for (auto begin = entries_.begin(); begin != entries_.end();) {
    const std::string_view head = keys.head(bytes_of(*begin));
    const auto end = std::find_if(begin + 1, entries_.end(), [&](std::uint64_t entry) {
      return keys.head(bytes_of(entry)) != head;
    });
    if (!std::is_sorted(begin, end, comes_first)) std::stable_sort(begin, end, comes_first);
    begin = end;
  }
}

void BatchSorter::drop_duplicates() {
  const auto equal = [this](std::uint64_t a, std::uint64_t b) {
    return order_.equal(bytes_of(a), bytes_of(b));
  };
  entries_.erase(std::unique(entries_.begin(), entries_.end(), equal), entries_.end());
  count_stored_bytes();
}

void BatchSorter::count_stored_bytes() {
  stored_bytes_ = 0;
  for_each([this](const SortRecord& record) { stored_bytes_ += record.stored_size(); });
}

}  // namespace extsort::files
