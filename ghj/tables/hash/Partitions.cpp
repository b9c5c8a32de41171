#include "ghj/tables/hash/Partitions.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "ghj/tables/hash/JoinBudget.hpp"

namespace ghj::tables {
namespace {

constexpr std::size_t kMinPageBytes = 4 << 10;
constexpr std::size_t kMaxPartitions = 64;
static_assert(2 * kMaxPartitions * kMinPageBytes <= Partitions::kExtraBytes);
static_assert(SpilledRows::kLinkBytes <= common::kPaddingBytes);

}  // namespace

Partitions::Partitions(std::span<char> memory, SpillFiles files, std::uint64_t expected_bytes,
                       std::size_t max_page_bytes)
    : memory_(memory) {
  const std::size_t budget = memory.size() - kExtraBytes;
  const std::size_t count = budget < kExtraBytes ? kMaxPartitions / 4 : kMaxPartitions;
  shift_ = 64 - std::countr_zero(count);
  // Small inputs get small pages, and so touch little memory.
  const std::size_t wanted =
      std::min<std::uint64_t>(JoinBudget::output_buffer_bytes(budget), expected_bytes / 4) / count;
  page_bytes_ =
      std::max(kMinPageBytes, std::min(wanted, max_page_bytes) / kMinPageBytes * kMinPageBytes);

  const auto part_at = [&](std::size_t page, common::SpillFile& file) {
    PartitionSide part{.buffer = memory.data() + page * page_bytes_, .spilled = SpilledRows(file)};
    start_page(part, part.buffer, 1);
    return part;
  };
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t file = i * files.size() / count;
    partitions_.push_back({{part_at(i, *files[file]), part_at(count + i, *files[file])}, file});
  }
  used_bytes_ = 2 * count * page_bytes_;
}

std::size_t Partitions::pages_for(std::size_t row_bytes) const {
  return (row_bytes + common::kPaddingBytes + page_bytes_ - 1) / page_bytes_;
}

void Partitions::start_page(PartitionSide& part, char* page, std::size_t pages) const {
  part.page = part.end = page;
  part.limit = page + pages * page_bytes_ - common::kPaddingBytes;
}

inline void Partitions::PartitionSide::append(std::string_view row) {
  ++rows;
  bytes += row.size();
  __builtin_prefetch(end + 192, 1);
  end = common::copy_padded(end, row);
}

void Partitions::add(Side side, std::span<const HashedRow> rows, common::Buffer& scratch) {
  if (rows.empty()) return;
  std::unique_lock lock(mutex_);
  for (const HashedRow& row : rows) {
    Partition& partition = partitions_[partition_of(row.hash)];
    PartitionSide& part = partition.sides[side];
    partition.all_hash_bits &= row.hash;
    partition.any_hash_bits |= row.hash;
    const std::string_view bytes = Row(row.start).stored();
    while (!part.has_room(bytes.size()) && !partition.on_disk) {
      grow_or_evict(partition, part, bytes.size());
    }
    while (!part.has_room(bytes.size()) && part.end != part.page) flush_buffer(part, lock, scratch);
    if (part.has_room(bytes.size())) {
      part.append(bytes);
    } else {
      part.spilled.append_copy(bytes);  // It is longer than the output buffer.
    }
  }
  while (!fits(0)) evict_largest();
}

void Partitions::grow_or_evict(Partition& partition, PartitionSide& part, std::size_t row_bytes) {
  const std::size_t pages = pages_for(row_bytes);
  if (char* page = allocate(pages)) {
    part.full_pages.emplace_back(part.page, part.end);
    start_page(part, page, pages);
  } else if (pages == 1) {
    evict_largest();
  } else {
    evict(partition);  // A long row needs contiguous pages, and evicting others frees single ones.
  }
}

void Partitions::flush_buffer(PartitionSide& part, std::unique_lock<std::mutex>& lock,
                              common::Buffer& scratch) const {
  const SpilledRows::Unwritten page = part.spilled.append_later({part.page, part.end}, scratch);
  start_page(part, part.buffer, 1);
  lock.unlock();
  page.write();
  lock.lock();
}

char* Partitions::allocate(std::size_t pages) {
  if (pages == 1 && !free_pages_.empty()) {
    char* page = free_pages_.back();
    free_pages_.pop_back();
    return page;
  }
  if (!fits(pages * page_bytes_)) return nullptr;
  return memory_.data() + std::exchange(used_bytes_, used_bytes_ + pages * page_bytes_);
}

bool Partitions::fits(std::size_t more_bytes) const {
  BySide<std::uint64_t> rows{};
  std::uint64_t row_bytes = 0;
  std::uint64_t table_bytes = 0;
  for (const Partition& partition : partitions_) {
    if (partition.on_disk) continue;
    table_bytes += KeyTable::kFixedBytes;
    for (const Side side : kSides) {
      rows[side] += partition.sides[side].rows;
      row_bytes += partition.sides[side].bytes;
    }
  }
  table_bytes += std::max(rows[kLeft], rows[kRight]) * KeyTable::kBytesPerRow;
  return row_bytes + table_bytes <= memory_.size() - kExtraBytes &&
         used_bytes_ + more_bytes + table_bytes <= memory_.size();
}

void Partitions::evict_largest() {
  const auto weight = [](const Partition& p) {
    return std::pair(!p.on_disk, p.sides[kLeft].bytes + p.sides[kRight].bytes);
  };
  evict(*std::max_element(partitions_.begin(), partitions_.end(),
                          [&](auto& a, auto& b) { return weight(a) < weight(b); }));
}

void Partitions::evict(Partition& partition) {
  partition.on_disk = true;
  for (PartitionSide& part : partition.sides) write_pages(part);
}

void Partitions::write_pages(PartitionSide& part) {
  part.full_pages.emplace_back(part.page, part.end);
  for (const std::span<char> page : part.full_pages) {
    part.spilled.append(page);
    for (std::size_t i = 0; page.data() != part.buffer && i < pages_for(page.size()); ++i) {
      free_pages_.push_back(page.data() + i * page_bytes_);
    }
  }
  part.full_pages.clear();
  start_page(part, part.buffer, 1);
}

std::vector<KeyTable> Partitions::place_tables(Side side) {
  std::vector<KeyTable> tables(count());
  char* next = memory_.data() + used_bytes_;
  for (std::size_t i = 0; i < count(); ++i) {
    if (partitions_[i].on_disk) continue;
    next = tables[i].place(next, partitions_[i].sides[side].rows);
  }
  return tables;
}

std::vector<std::string_view> Partitions::pages(std::size_t partition, Side side) const {
  const PartitionSide& part = partitions_[partition].sides[side];
  std::vector<std::string_view> pages;
  pages.reserve(part.full_pages.size() + 1);
  for (const std::span<char> page : part.full_pages) pages.emplace_back(page.data(), page.size());
  pages.emplace_back(part.page, part.end);
  return pages;
}

std::vector<SpilledPartition> Partitions::finish() {
  std::vector<SpilledPartition> spilled;
  for (Partition& partition : partitions_) {
    if (!partition.on_disk) continue;
    for (PartitionSide& part : partition.sides) write_pages(part);
    spilled.push_back({{partition.sides[kLeft].spilled, partition.sides[kRight].spilled},
                       partition.all_hash_bits == partition.any_hash_bits,
                       partition.file});
  }
  return spilled;
}

}  // namespace ghj::tables
