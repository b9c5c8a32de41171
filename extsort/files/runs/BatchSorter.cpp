#include "extsort/files/runs/BatchSorter.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "common/keys/RadixSort.hpp"

namespace extsort::files {

/// Groups up to this size are sorted by comparing records.
constexpr std::size_t kSmallGroup = 6;

void BatchSorter::add(std::string_view records) {
  std::size_t longest = longest_bytes_;
  for (const char* at = records.begin(); at < records.end();) {
    const Record record(at);
    __builtin_prefetch(at + 1024);
    records_.push_back(record.start());
    longest = std::max(longest, record.stored_size());
    at = record.end();
  }
  stored_bytes_ += records.size();
  longest_bytes_ = longest;
}

void BatchSorter::add_before(std::string_view bound, std::string_view records) {
  for (const char* at = records.begin(); at < records.end();) {
    const Record record(at);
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

Survey BatchSorter::survey(const Group& group) const {
  const Order order = order_;
  for (std::size_t depth = group.depth;;) {
    Survey found{depth};
    visit_records(group.entries, [&](std::uint64_t /*entry*/, const Record& record) {
      found.add(record.compared_bytes(order));
    });
    const std::size_t shared = found.shared_bytes();
    if (found.sees_every_end() || found.shortest < depth || shared < Window::kBytes / 4 * 3)
      return found;
    depth += shared;
  }
}

void BatchSorter::sort_group(const Group& group) {
  const std::span<std::uint64_t> entries = group.entries;
  const std::uint64_t mask = position_mask_;
  const Order order = order_;
  const Survey found = survey(group);
  // Keys that have ended would tie with one that goes on in zeros, for as long as it does.
  if (found.shortest < found.depth && !found.sees_every_end()) return sort_by_comparing(group);
  const PrefixCode prefix_of(found, std::popcount(mask), order.descending);
  visit_records(entries, [&](std::uint64_t& entry, const Record& record) {
    entry = prefix_of(record.compared_bytes(order)) | (entry & mask);
  });
  common::radix_sort(entries, scratch_);
  if (prefix_of.is_whole()) return;

  for (std::size_t begin = 0, end = 1; end < entries.size(); begin = end++) {
    if ((entries[begin] ^ entries[end]) > mask) continue;
    while (end < entries.size() && (entries[begin] ^ entries[end]) <= mask) ++end;
    const Group tied{entries.subspan(begin, end - begin), prefix_of.next_depth()};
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

void BatchSorter::settle_heads(const KeyOrder& keys) {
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

void BatchSorter::drop_repeats() {
  const auto equal = [this](std::uint64_t a, std::uint64_t b) {
    return order_.equal(bytes_of(a), bytes_of(b));
  };
  entries_.erase(std::unique(entries_.begin(), entries_.end(), equal), entries_.end());
  count_stored_bytes();
}

void BatchSorter::count_stored_bytes() {
  stored_bytes_ = 0;
  for_each([this](const Record& record) { stored_bytes_ += record.stored_size(); });
}

}  // namespace extsort::files
