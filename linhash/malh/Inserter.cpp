#include "linhash/malh/Inserter.hpp"

#include <array>
#include <limits>

#include "common/Error.hpp"
#include "common/keys/Random.hpp"

namespace linhash::malh {

std::uint32_t Inserter::insert(std::string_view tuple, std::uint32_t hash) {
  if (info_.tuples == std::numeric_limits<std::uint32_t>::max()) {
    throw common::InputError("the relation has as many tuples as the format can count");
  }
  observer_.report(TupleArrived{tuple});
  const std::uint32_t bucket = info_.bucket_of(hash);
  store(tuple, bucket, info_.mask_for(hash));
  if (++info_.tuples % info_.tuples_per_split() == 0) split();
  return bucket;
}

void Inserter::prefetch(std::span<const std::uint32_t> hashes) const {
  std::array<const char*, kPrefetchGroup> storage;
  const std::span pages = std::span(storage).first(hashes.size());
  for (std::size_t i = 0; i < pages.size(); ++i) {
    pages[i] = relation_.peek({info_.bucket_of(hashes[i]), Relation::kDataFile});
  }
  // The primary pages, then the first overflow pages: each one's header, then its free space.
  for (int step = 0; step < 2; ++step) {
    for (const char* page : pages) __builtin_prefetch(page);
    for (const char*& page : pages) {
      if (page == nullptr) continue;
      const auto header = common::load<PageHeader>(page);
      __builtin_prefetch(page + sizeof header + header.used_bytes);
      page =
          header.next == kNoPage ? nullptr : relation_.peek({header.next, Relation::kOverflowFile});
    }
  }
}

void Inserter::store(std::string_view tuple, std::uint32_t bucket, std::uint32_t mask) {
  const auto append_to = [&](TuplePage& page) {
    if (!page.append(tuple)) return false;
    observer_.report(TupleStored{tuple, bucket, page});
    return true;
  };
  TuplePage start = relation_.primary_page(bucket);
  if (append_to(start)) return;
  // Most chains end at the first overflow page, and a shortcut would only cost them a cache miss.
  if (start.header().next != kNoPage) {
    start = relation_.overflow_page(start.header().next);
    if (append_to(start)) return;
  }

  constexpr std::size_t kShortcuts = 1 << 16;
  shortcuts_.resize(kShortcuts);
  const std::uint64_t key = (std::uint64_t{mask} + 1 + bucket) * kPageBytes + tuple.size();
  Shortcut& shortcut = shortcuts_[common::mix_bits(key) % kShortcuts];
  if (shortcut.key == key) start = relation_.overflow_page(shortcut.page);

  relation_.walk(std::move(start), [&](TuplePage& page) {
    if (append_to(page)) {
      shortcut = {key, page.address().number};
      return false;
    }
    if (page.header().next == kNoPage) {
      page.set_next(relation_.add_overflow_page().address().number);
      observer_.report(OverflowPageAdded{});
    }
    return true;
  });
}

void Inserter::split() {
  const std::uint32_t bucket = info_.split_pointer;
  const std::uint32_t round = info_.round_buckets();
  relation_.add_primary_page();
  observer_.report(SplitBegun{bucket, bucket + round});
  // Emptying a page at a time gives the same result as emptying all first: the tuples that stay
  // fit in the page that they came from at the latest, so they never look at a later one.
  relation_.walk(relation_.primary_page(bucket), [&](TuplePage& page) {
    if (page.text().empty()) return true;
    moving_ = page.text();
    page.reset(page.header().next);
    observer_.report(PageEmptied{page, moving_});
    for_each_tuple(moving_, [&](std::string_view tuple) {
      const bool leaves = info_.choice_vector.hash_bit(tuple, info_.depth);
      store(tuple, leaves ? bucket + round : bucket, 2 * round - 1);
    });
    return true;
  });
  if (++info_.split_pointer == round) {
    info_.split_pointer = 0;
    ++info_.depth;
  }
  observer_.report(SplitEnded{});
}

}  // namespace linhash::malh
