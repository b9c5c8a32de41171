#include "ghj/tables/hash/KeyTable.hpp"

#include <algorithm>
#include <new>

namespace ghj::tables {

char* KeyTable::place(char* memory, std::size_t rows) {
  static_assert(kBytesPerRow == 2 * sizeof(Slot) && kBytesPerRow == sizeof(Link));
  rows_ = rows;
  slots_ = {reinterpret_cast<Slot*>(memory), slots_beside(0)};
  return memory + slots_.size_bytes();
}

void KeyTable::build(std::span<const std::string_view> pages, const KeyRule& rule) {
  // Most build sides repeat few keys. For the others, the first try counts the repeats.
  const std::size_t guess = rows_ / 8;
  if (const std::size_t links = build_with(guess, pages, rule); links > guess) {
    build_with(links, pages, rule);
  }
}

std::size_t KeyTable::build_with(std::size_t links, std::span<const std::string_view> pages,
                                 const KeyRule& rule) {
  slots_ = {slots_.data(), slots_beside(links)};
  std::fill(slots_.begin(), slots_.end(), 0);
  Link* const first_link = reinterpret_cast<Link*>(slots_.data() + slots_.size());
  std::size_t repeats = 0;
  for (const std::string_view page : pages) {
    for_each_row(page, [&](const Row& row) {
      const std::uint64_t hash = rule.hash(row.key());
      Slot* slot = finish_lookup(find_candidate(start_lookup(hash), hash), hash, row.key(), rule);
      const auto slot_for = [hash](const void* target) {
        return reinterpret_cast<Slot>(target) << 16 | (hash & kHashBits);
      };
      if (*slot == 0) {
        *slot = slot_for(row.start());
      } else if (const std::size_t link = repeats++; link < links) {
        *slot = slot_for(new (first_link + link) Link{row.start(), *slot}) | kLinked;
      }
    });
  }
  return repeats;
}

}  // namespace ghj::tables
