#include "ghj/tables/KeyTable.hpp"

#include <algorithm>
#include <new>

namespace ghj::tables {

char* KeyTable::place(char* memory, std::size_t rows) {
  static_assert(kBytesPerRow == sizeof(Slot) * 3 / 2 + sizeof(Link));
  slots_ = {reinterpret_cast<Slot*>(memory), rows + rows / 2 + 1};
  next_link_ = reinterpret_cast<Link*>(slots_.data() + slots_.size());
  return reinterpret_cast<char*>(next_link_ + rows);
}

void KeyTable::build(std::span<const std::string_view> pages, const KeyRule& rule) {
  std::fill(slots_.begin(), slots_.end(), 0);
  for (const std::string_view page : pages) {
    for_each_row(page, [&](const Row& row) {
      const std::uint64_t hash = rule.hash(row.key());
      Slot* slot = finish_search(find_candidate(start_search(hash), hash), hash, row.key(), rule);
      const void* target = row.start();
      if (*slot != 0) target = new (next_link_++) Link{row.start(), *slot};
      *slot =
          reinterpret_cast<Slot>(target) << 16 | (*slot != 0 ? kLinked : 0) | (hash & kHashBits);
    });
  }
}

}  // namespace ghj::tables
