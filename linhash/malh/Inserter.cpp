#include "linhash/malh/Inserter.hpp"

#include <array>
#include <bit>

#include "common/keys/Random.hpp"

namespace linhash::malh {

std::uint32_t Inserter::insert(std::string_view tuple, std::uint32_t hash) {
  observer_.report(TupleArrived{tuple});
  const std::uint32_t bucket = info_.bucket_of(hash);
  store(tuple, bucket, info_.mask_for(hash));
  if (info_.count_tuple()) {
    split_into(info_.pages++);
    info_.advance_split_pointer();
    observer_.report(BucketSplitEnded{});
  }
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
      const auto header = common::load<TuplePageHeader>(page);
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
  // Most chains end at the first overflow page, and a hint would only cost them a cache miss.
  if (start.header().next != kNoPage) {
    start = relation_.overflow_page(start.header().next);
    if (append_to(start)) return;
  }

  constexpr std::size_t kHints = 1 << 16;
  if (hints_.size() == 0) hints_ = common::Region(kHints * sizeof(InsertHint));
  const std::uint64_t key = (std::uint64_t{mask} + 1 + bucket) * kPageBytes + tuple.size();
  InsertHint& hint = reinterpret_cast<InsertHint*>(hints_.data())[common::mix_bits(key) % kHints];
  if (hint.key == key) start = relation_.overflow_page(hint.page);

  relation_.walk(std::move(start), [&](TuplePage& page) {
    if (append_to(page)) {
      hint = {key, page.address().number};
      return false;
    }
    if (page.header().next == kNoPage) {
      page.set_next(relation_.add_overflow_page().address().number);
      observer_.report(OverflowPageAdded{page.address()});
    }
    return true;
  });
}

void Inserter::split_into(std::uint32_t image) {
  const std::uint32_t round = std::bit_floor(image);
  const std::uint32_t bucket = image - round;
  const auto new_bit = static_cast<unsigned>(std::countr_zero(round));
  relation_.add_primary_page(image);
  observer_.report(BucketSplitBegun{bucket, image});
  // Emptying a page at a time gives the same result as emptying all first: the tuples that stay
  // fit in the page that they came from at the latest, so they never look at a later one.
  relation_.walk(relation_.primary_page(bucket), [&](TuplePage& page) {
    if (page.text().empty()) return true;
    moving_ = page.text();
    page.reset(page.header().next);
    observer_.report(PageEmptied{page, moving_});
    for_each_tuple(moving_, [&](std::string_view tuple) {
      const bool leaves = info_.choice_vector.hash_bit(tuple, new_bit);
      store(tuple, leaves ? image : bucket, 2 * round - 1);
    });
    return true;
  });
}

}  // namespace linhash::malh
