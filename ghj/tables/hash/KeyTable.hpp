#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "ghj/tables/keys/KeyRule.hpp"
#include "ghj/tables/result/Row.hpp"

namespace ghj::tables {

/// The hash table of one partition: linear probing, with one slot for each distinct key, so that
/// skew lengthens no probe sequence. One thread builds it; then any may look up and mark.
///
/// A slot holds an address, 14 bits of the hash and two flags. The address is of the key's only
/// row, or else of a Link: a row, and a Slot that leads to the key's other rows.
///
///     | slots | links |
///
/// A key's first row accounts for two slots, and each further row for a link, which is as large.
/// So the table's size depends only on its number of rows.
class KeyTable {
 public:
  using Slot = std::uint64_t;

  /// Slots and links for a row, and what a table takes beyond that.
  static constexpr std::size_t kBytesPerRow = 16;
  static constexpr std::size_t kFixedBytes = 16;
  /// Rows and tables must lie below this address, as all memory does unless asked for otherwise.
  static constexpr std::uint64_t kAddressLimit = std::uint64_t{1} << 48;

  /// Takes `memory`, aligned to 8 bytes, for a table of `rows` rows. Returns where it ends.
  char* place(char* memory, std::size_t rows);
  /// Fills the table with the rows in `pages`, which must stay where they are.
  void build(std::span<const std::string_view> pages, const KeyRule& rule);
  /// The same, but with only the first row of each key.
  void build_distinct(std::span<const std::string_view> pages, const KeyRule& rule) {
    build_with(0, pages, rule);
  }

  /// A lookup comes in three steps, so that a caller can prefetch the memory for many lookups at
  /// once: the slot after the first step, and the `address` in it after the second.
  Slot* start_lookup(std::uint64_t hash) const {
    return slots_.data() + static_cast<std::size_t>(__uint128_t{hash << 8} * slots_.size() >> 64);
  }
  /// Moves on to the first slot that is empty or has the right bits of the hash.
  Slot* find_candidate(Slot* slot, std::uint64_t hash) const {
    while (read(slot) != 0 && ((read(slot) ^ hash) & kHashBits) != 0) slot = after(slot);
    return slot;
  }
  /// From a candidate, the slot of `key`, or the empty one where it would go.
  Slot* finish_lookup(Slot* slot, std::uint64_t hash, std::string_view key,
                      const KeyRule& rule) const {
    while (read(slot) != 0 && !rule.equal(first_row(read(slot)).key(), key)) {
      slot = find_candidate(after(slot), hash);
    }
    return slot;
  }

  static Slot read(Slot* slot) { return __atomic_load_n(slot, __ATOMIC_RELAXED); }
  static const char* address(Slot slot) {
    return reinterpret_cast<const char*>(slot >> 16);  // NOLINT(performance-no-int-to-ptr)
  }
  static bool is_marked(Slot slot) { return (slot & kMarked) != 0; }
  static void mark(Slot* slot) {
    // Threads that race here all store the same value.
    const Slot value = read(slot);
    if (!is_marked(value)) __atomic_store_n(slot, value | kMarked, __ATOMIC_RELAXED);
  }

  /// Visits the rows of a slot that is not empty.
  template <typename Visit>
  static void for_each_row_of(Slot slot, Visit visit) {
    for (; (slot & kLinked) != 0; slot = link_of(slot).rest) visit(Row(link_of(slot).row));
    visit(Row(address(slot)));
  }

  std::span<const Slot> slots() const { return slots_; }

 private:
  struct Link {
    const char* row;
    Slot rest;
  };

  static constexpr Slot kLinked = 1 << 15;
  static constexpr Slot kMarked = 1 << 14;
  static constexpr Slot kHashBits = kMarked - 1;

  std::size_t slots_beside(std::size_t links) const { return 2 * (rows_ - links) + 1; }
  /// Builds with room for `links`, and returns how many it takes. Rows beyond those are left out.
  std::size_t build_with(std::size_t links, std::span<const std::string_view> pages,
                         const KeyRule& rule);

  static const Link& link_of(Slot slot) { return *reinterpret_cast<const Link*>(address(slot)); }
  static Row first_row(Slot slot) {
    return Row((slot & kLinked) != 0 ? link_of(slot).row : address(slot));
  }
  Slot* after(Slot* slot) const { return slot == &slots_.back() ? slots_.data() : slot + 1; }

  std::span<Slot> slots_;
  std::size_t rows_ = 0;
};

}  // namespace ghj::tables
