#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>

#include "common/bytes/ByteBlock.hpp"
#include "linhash/index/format/PinnedPage.hpp"

// A slotted page. Slots grow from the front and cells from the back, in the same order and without
// gaps, so a cell ends where the one before it starts:
//
//   | header | slot 0 | slot 1 | ... zeros ... | cell 1 | cell 0 | checksum |
//
// A slot is a tag and the cell's offset. A cell is the key's size, the key and the value.

namespace linhash::index {

/// Stands in a cell for a value that has pages of its own.
struct LongValue {
  std::uint32_t size;
  PageId first_page;
};

/// One entry as a page holds it.
struct Cell {
  static constexpr std::size_t kOverheadBytes = 6;  ///< The slot, and the key's size.

  std::uint16_t tag;
  bool is_long;
  std::string_view key;
  std::string_view stored;  ///< The value, or else a LongValue.

  std::size_t bytes() const { return kOverheadBytes + key.size() + stored.size(); }
  LongValue long_value() const { return common::load<LongValue>(stored.data()); }
};

/// A value is long if its cell would take more than this.
constexpr std::size_t max_cell_bytes(std::size_t page_bytes) {
  return payload_bytes(page_bytes) / 3;
}
static_assert(Cell::kOverheadBytes + kMinPageBytes / 4 + sizeof(LongValue) <=
              max_cell_bytes(kMinPageBytes));

/// Reads the bytes of a bucket page.
class BucketView {
 public:
  BucketView(const char* page, std::size_t page_bytes)
      : page_(page), end_(page_bytes - kChecksumBytes) {}

  /// The other members may be used only if this holds.
  bool is_well_formed(const Settings& settings) const;

  std::size_t size() const { return common::load<PageHeader>(page_).count; }
  Volume volume() const { return {size(), size() * sizeof(Slot) + end_ - cell_end(size())}; }
  bool has_room(std::size_t cell_bytes, const Settings& settings) const {
    return slot_offset(size()) + cell_bytes <= cell_end(size()) &&
           (settings.bucket_entries == 0 || size() < settings.bucket_entries);
  }

  Cell cell(std::size_t i) const {
    const Slot at = slot(i);
    const auto prefix = common::load<KeyPrefix>(page_ + at.offset);
    const char* key = page_ + at.offset + sizeof prefix;
    const char* stored = key + (prefix & ~kLongFlag);
    return {at.tag, (prefix & kLongFlag) != 0, {key, stored}, {stored, page_ + cell_end(i)}};
  }

  /// The first entry from number `from` on with this tag; `size()` if there is none.
  std::size_t find_tag(std::uint16_t tag, std::size_t from) const {
    constexpr std::size_t kSlotsInBlock = common::ByteBlock::kSize / sizeof(Slot);
    const std::size_t count = size();
    for (; from < count; from += kSlotsInBlock) {
      const common::ByteBlock block(page_ + slot_offset(from), end_ - slot_offset(from));
      if (const unsigned equal = block.words_starting_with(tag); equal != 0) {
        return std::min(from + static_cast<unsigned>(std::countr_zero(equal)), count);
      }
    }
    return count;
  }

  /// The same for a key and its tag.
  std::size_t find(std::string_view key, std::uint16_t tag, std::size_t from) const {
    std::size_t i = find_tag(tag, from);
    while (i < size() && cell(i).key != key) i = find_tag(tag, i + 1);
    return i;
  }

 protected:
  struct Slot {
    std::uint16_t tag;
    std::uint16_t offset;
  };
  using KeyPrefix = std::uint16_t;  ///< The key's size, and `kLongFlag`.
  static constexpr KeyPrefix kLongFlag = 0x8000;
  static_assert(sizeof(Slot) + sizeof(KeyPrefix) == Cell::kOverheadBytes);

  static std::size_t slot_offset(std::size_t i) { return sizeof(PageHeader) + i * sizeof(Slot); }
  Slot slot(std::size_t i) const { return common::load<Slot>(page_ + slot_offset(i)); }
  std::size_t cell_end(std::size_t i) const { return i == 0 ? end_ : slot(i - 1).offset; }

 private:
  const char* page_;
  std::size_t end_;
};

/// A bucket page that is held in memory, and can be changed.
class BucketPage : public PinnedPage, public BucketView {
 public:
  BucketPage(PinnedPage page, std::size_t page_bytes)
      : PinnedPage(std::move(page)), BucketView(data(), page_bytes) {}

  /// There must be room.
  void append(const Cell& cell);
  /// Later entries move up, and the bytes that become free are wiped.
  void erase(std::size_t i);
};

}  // namespace linhash::index
