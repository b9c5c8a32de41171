#include "extsort/files/runs/BatchSorter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <stdexcept>

#include "common/keys/KeySort.hpp"

namespace extsort::files {
namespace {

constexpr std::size_t kPrefixBytes = 5;
constexpr std::uint64_t kPositionMask = BatchSorter::kMaxRecords - 1;
constexpr std::uint64_t kLengthMask = 7;
/// Groups up to this size are sorted by comparing records.
constexpr std::size_t kSmallGroup = 8;
/// Shared bytes are looked for so many at a time, so that one early difference wastes little.
constexpr std::size_t kSharedWindowBytes = 64;

/// The top 43 bits of an entry. The length, which stops at kPrefixBytes + 1, puts "a" before "a\0"
/// and tells whether there is more to compare.
std::uint64_t prefix_of(std::string_view bytes) {
  const std::uint64_t word = __builtin_bswap64(common::load<std::uint64_t>(bytes.data()));
  const std::uint64_t absent = ~std::uint64_t{0} >> (8 * std::min(bytes.size(), kPrefixBytes));
  return (word & ~absent) | std::min(bytes.size(), kPrefixBytes + 1) << BatchSorter::kPositionBits;
}

/// How many of the first `limit` bytes are equal. Padding must follow both.
std::size_t equal_bytes(const char* a, const char* b, std::size_t limit) {
  for (std::size_t at = 0; at < limit; at += 8) {
    const std::uint64_t difference =
        common::load<std::uint64_t>(a + at) ^ common::load<std::uint64_t>(b + at);
    if (difference != 0) {
      return std::min(limit, at + static_cast<std::size_t>(std::countr_zero(difference)) / 8);
    }
  }
  return limit;
}

/// Whether the first `count` bytes are equal. Padding must follow both.
/// Without the early exits of `equal_bytes`, it is faster where the answer is nearly always yes.
bool start_alike(const char* a, const char* b, std::size_t count) {
  const auto difference_at = [a, b](std::size_t at) {
    return common::load<std::uint64_t>(a + at) ^ common::load<std::uint64_t>(b + at);
  };
  std::uint64_t difference = 0;
  std::size_t at = 0;
  for (; at + 8 <= count; at += 8) difference |= difference_at(at);
  return (difference | (difference_at(at) & ~(~std::uint64_t{0} << (8 * (count % 8))))) == 0;
}

/// Sorts entries that stand in input order and have few prefixes, as the words of a log or a column
/// of categories do, by one pass for each. Returns false, having changed nothing, if they have
/// more. Large groups are left to the vector sort, whose cost to start then matters little.
bool sort_few_prefixes(std::span<std::uint64_t> entries) {
  constexpr std::size_t kMostEntries = 2048;
  constexpr std::size_t kMostPrefixes = 4;
  if (entries.size() > kMostEntries) return false;

  // A prefix is kept as the greatest entry that could have it, and so is never 0.
  std::array<std::uint64_t, kMostPrefixes> prefixes{};
  std::size_t found = 0;
  for (const std::uint64_t entry : entries) {
    if (std::ranges::count(prefixes, entry | kPositionMask) > 0) continue;
    if (found == kMostPrefixes) return false;
    prefixes[found++] = entry | kPositionMask;
  }
  std::ranges::sort(prefixes);

  std::array<std::uint64_t, kMostEntries + 1> sorted;
  std::size_t count = 0;
  for (const std::uint64_t prefix : std::span(prefixes).last(found)) {
    for (const std::uint64_t entry : entries) {
      sorted[count] = entry;
      count += (entry | kPositionMask) == prefix;
    }
  }
  std::copy_n(sorted.begin(), count, entries.begin());
  return true;
}

}  // namespace

void BatchSorter::add(std::string_view records) {
  std::size_t longest = longest_bytes_;
  for (const char* at = records.begin(); at < records.end();) {
    const Record record(at);
    records_.push_back(record.start());
    longest = std::max(longest, record.stored_size());
    at = record.end();
  }
  if (records_.size() > kMaxRecords) throw std::logic_error("a batch has too many records");
  stored_bytes_ += records.size();
  longest_bytes_ = longest;
}

void BatchSorter::add_before(std::string_view bound, std::string_view records) {
  for (const char* at = records.begin(); at < records.end();) {
    const Record record(at);
    if (order_.compare(record.compared_bytes(order_), bound) < 0) add(record.stored());
    at = record.end();
  }
}

void BatchSorter::keep_first(std::uint64_t count) {
  if (entries_.size() <= count) return;
  entries_.resize(count);
  count_stored_bytes();
}

void BatchSorter::keep_order() {
  entries_.resize(records_.size());
  std::iota(entries_.begin(), entries_.end(), 0);
}

void BatchSorter::sort() {
  keep_order();
  if (entries_.empty()) return;
  // A stack instead of recursion: keys can be made to tie a million levels deep.
  unsorted_.push_back({entries_, 0});
  while (!unsorted_.empty()) {
    const Group group = unsorted_.back();
    unsorted_.pop_back();
    sort_group(group);
  }
  if (order_.key_order != nullptr) settle_heads(*order_.key_order);
  if (order_.unique) drop_repeats();
  keep_first(order_.limit);
}

inline std::string_view BatchSorter::bytes_of(std::uint64_t entry, std::size_t depth) const {
  std::string_view bytes = record_of(entry).compared_bytes(order_);
  bytes.remove_prefix(depth);
  return bytes;
}

std::size_t BatchSorter::guess_shared_bytes(const Group& group) const {
  constexpr std::size_t kSamples = 6;
  const std::string_view first = bytes_of(group.entries[0], group.depth);
  std::size_t shared = std::min(first.size(), kSharedWindowBytes);
  // From the back, because in ordered input the last record differs most from the first.
  for (std::size_t i = kSamples; i > 0 && shared > 0; --i) {
    const std::string_view other =
        bytes_of(group.entries[(group.entries.size() - 1) * i / kSamples], group.depth);
    shared = equal_bytes(first.data(), other.data(), std::min(shared, other.size()));
  }
  return shared;
}

std::size_t BatchSorter::load_prefixes(const Group& group, std::size_t shared) const {
  const char* const first = bytes_of(group.entries[0], group.depth).data();
  const std::uint64_t flip = order_.descending ? ~kPositionMask : 0;
  constexpr std::size_t kAhead = 12;
  for (std::size_t i = 0; i < group.entries.size(); ++i) {
    if (i + kAhead < group.entries.size()) {
      const char* const later = records_[group.entries[i + kAhead] & kPositionMask];
      __builtin_prefetch(later);
      __builtin_prefetch(later + group.depth + shared + 8);
    }
    std::uint64_t& entry = group.entries[i];
    std::string_view bytes = bytes_of(entry, group.depth);
    if (bytes.size() < shared || !start_alike(first, bytes.data(), shared)) [[unlikely]] {
      shared = equal_bytes(first, bytes.data(), std::min(shared, bytes.size()));
    }
    bytes.remove_prefix(shared);
    entry = (prefix_of(bytes) ^ flip) | (entry & kPositionMask);
  }
  return shared;
}

void BatchSorter::sort_group(Group group) {
  for (bool loaded = false; !loaded;) {
    const std::size_t guess = guess_shared_bytes(group);
    const std::size_t shared = load_prefixes(group, guess);
    group.depth += shared;
    if (shared < guess) load_prefixes(group, 0);
    loaded = shared < kSharedWindowBytes;
  }
  const std::span<std::uint64_t> entries = group.entries;
  const std::uint64_t flip = order_.descending ? ~kPositionMask : 0;
  if (!std::is_sorted(entries.begin(), entries.end()) && !sort_few_prefixes(entries))
    common::sort_keys(entries);

  for (std::size_t begin = 0, end = 1; end < entries.size(); begin = end++) {
    if ((entries[begin] ^ entries[end]) > kPositionMask) continue;
    while (end < entries.size() && (entries[begin] ^ entries[end]) <= kPositionMask) ++end;
    if (((entries[begin] ^ flip) >> kPositionBits & kLengthMask) <= kPrefixBytes) continue;
    const Group tied{entries.subspan(begin, end - begin), group.depth + kPrefixBytes};
    if (tied.entries.size() <= kSmallGroup) {
      insertion_sort(tied);
    } else {
      unsorted_.push_back(tied);
    }
  }
}

void BatchSorter::insertion_sort(const Group& group) const {
  const std::span<std::uint64_t> entries = group.entries;
  for (std::size_t i = 1; i < entries.size(); ++i) {
    const std::uint64_t entry = entries[i];
    const std::string_view bytes = bytes_of(entry, group.depth);
    std::size_t place = i;
    for (; place > 0 && order_.compare_bytes(bytes, bytes_of(entries[place - 1], group.depth)) < 0;
         --place) {
      entries[place] = entries[place - 1];
    }
    entries[place] = entry;
  }
}

void BatchSorter::settle_heads(const KeyOrder& keys) {
  const auto comes_first = [&](std::uint64_t a, std::uint64_t b) {
    const int comparison = keys.compare(bytes_of(a, 0), bytes_of(b, 0));
    return comparison < 0 || (comparison == 0 && (a & kPositionMask) < (b & kPositionMask));
  };
  for (auto begin = entries_.begin(); begin != entries_.end();) {
    const std::string_view head = keys.head(bytes_of(*begin, 0));
    const auto end = std::find_if(begin + 1, entries_.end(), [&](std::uint64_t entry) {
      return keys.head(bytes_of(entry, 0)) != head;
    });
    if (!std::is_sorted(begin, end, comes_first)) std::stable_sort(begin, end, comes_first);
    begin = end;
  }
}

void BatchSorter::drop_repeats() {
  const auto equal = [this](std::uint64_t a, std::uint64_t b) {
    return order_.equal(bytes_of(a, 0), bytes_of(b, 0));
  };
  entries_.erase(std::unique(entries_.begin(), entries_.end(), equal), entries_.end());
  count_stored_bytes();
}

void BatchSorter::count_stored_bytes() {
  stored_bytes_ = 0;
  for_each([this](const Record& record) { stored_bytes_ += record.stored_size(); });
}

}  // namespace extsort::files
