#include "linhash/index/format/BucketPage.hpp"

#include <cstring>

namespace linhash::index {

bool BucketView::is_well_formed(const Settings& settings) const {
  const std::size_t count = size();
  const std::size_t slots_end = slot_offset(count);
  if (slots_end > end_) return false;
  const std::size_t longest = max_cell_bytes(settings.page_bytes) - sizeof(Slot);
  std::size_t end = end_;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t start = slot(i).offset;
    if (start < slots_end || start + sizeof(KeyPrefix) > end || end - start > longest) return false;
    const auto prefix = common::load<KeyPrefix>(page_ + start);
    const std::size_t key_end = start + sizeof prefix + (prefix & (kLongFlag - 1U));
    if ((prefix & kLongFlag) != 0 ? key_end + sizeof(LongValue) != end : key_end > end)
      return false;
    end = start;
  }
  return settings.bucket_entries == 0 || count <= settings.bucket_entries;
}

void BucketPage::append(const Cell& cell) {
  const std::size_t i = size();
  const std::size_t start = cell_end(i) - (cell.bytes() - sizeof(Slot));
  char* page = edit();
  common::store(page + slot_offset(i), Slot{cell.tag, static_cast<std::uint16_t>(start)});
  common::store(page + start,
                static_cast<KeyPrefix>(cell.key.size() | (cell.is_long ? kLongFlag : 0U)));
  char* key = page + start + sizeof(KeyPrefix);
  common::copy_short(common::copy_short(key, cell.key), cell.stored);
  set_count(i + 1);
}

void BucketPage::erase(std::size_t i) {
  const std::size_t last = size() - 1;
  const std::size_t lowest = slot(last).offset;
  const std::size_t start = slot(i).offset;
  const std::size_t gap = cell_end(i) - start;
  char* page = edit();
  std::memmove(page + lowest + gap, page + lowest, start - lowest);
  std::memset(page + lowest, 0, gap);
  for (; i < last; ++i) {
    const Slot moved = slot(i + 1);
    common::store(page + slot_offset(i),
                  Slot{moved.tag, static_cast<std::uint16_t>(moved.offset + gap)});
  }
  common::store(page + slot_offset(last), Slot{});
  set_count(last);
}

}  // namespace linhash::index
