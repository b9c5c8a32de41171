#include "linhash/index/schemes/ExtendibleScheme.hpp"

#include <algorithm>
#include <bit>

#include "linhash/index/format/KeyHash.hpp"

namespace linhash::index {
namespace {

/// The directory may have this many positions for each page's worth of entries. Uniform keys need
/// two to four.
constexpr double kPositionsPerPage = 8;
/// And it may always have this many, so that small examples go as in the textbook.
constexpr double kFreePositions = 64;
/// Buddies merge at this load, far enough from a split that the two do not alternate.
constexpr std::uint32_t kMergeLoad = kFullLoad / 2;

std::uint32_t reversed_bits(std::uint32_t x) {
  x = (x & 0x55555555) << 1 | (x >> 1 & 0x55555555);
  x = (x & 0x33333333) << 2 | (x >> 2 & 0x33333333);
  x = (x & 0x0F0F0F0F) << 4 | (x >> 4 & 0x0F0F0F0F);
  return __builtin_bswap32(x);
}

}  // namespace

std::uint64_t ExtendibleScheme::stride(Slot slot) const {
  if (slot.splits > header().doublings) file_.fail("a local depth is above the global depth");
  return std::uint64_t{settings().initial_buckets} << slot.splits;
}

void ExtendibleScheme::assign(std::uint64_t position, Slot slot) {
  for (position = home_of(position, slot); position < positions(); position += stride(slot)) {
    directory_.set(position, slot);
  }
}

void ExtendibleScheme::set_head(std::uint64_t position, PageId head) {
  assign(position, {head, directory_.get(position).splits});
}

bool ExtendibleScheme::can_separate(std::uint64_t hash, Slot slot) const {
  const BucketPage page = Chain(file_, slot.page).first_page();
  std::uint64_t differing = 0;
  for (std::size_t i = 0; i < page.size(); ++i) {
    differing |= hash ^ hash_of(page.cell(i).key, settings().hash);
  }
  const auto justified = static_cast<std::uint64_t>(std::clamp(
      kPositionsPerPage * pages_for(planned_volume()), kFreePositions, double{kMaxBuckets}));
  const std::uint64_t usable_bits = std::max(positions(), std::bit_floor(justified)) - stride(slot);
  return (differing & usable_bits) != 0;
}

bool ExtendibleScheme::split_on_overflow(std::uint64_t hash) {
  const Slot slot = directory_.get(position_of(hash));
  if (!can_separate(hash, slot)) return false;
  if (slot.splits == header().doublings) double_directory();

  const std::uint64_t home = home_of(hash, slot);
  const auto [stays, leaves] = split_chain(slot.page, 2 * stride(slot), home);
  assign(home, {stays, slot.splits + 1});
  assign(home + stride(slot), {leaves, slot.splits + 1});
  ++file_.header().buckets;
  if (slot.splits + 1 == header().doublings) file_.header().deepest_buckets += 2;
  return true;
}

bool ExtendibleScheme::fit_in_one(PageId head, PageId other_head) const {
  Volume volume;
  for (const PageId id : {head, other_head}) {
    if (id == kNoPage) continue;
    const BucketPage page = Chain(file_, id).first_page();
    if (page.next() != kNoPage) return false;
    volume += page.volume();
  }
  return head == kNoPage || other_head == kNoPage || excess(volume, 1, kMergeLoad) <= 0;
}

void ExtendibleScheme::merge_around(std::uint64_t position) {
  for (Slot slot = directory_.get(position); slot.splits > 0;) {
    const Slot buddy = directory_.get(position ^ (stride(slot) / 2));
    if (buddy.splits != slot.splits || !fit_in_one(slot.page, buddy.page)) break;
    if (slot.splits == header().doublings) file_.header().deepest_buckets -= 2;
    slot = {merge_chains(buddy.page, slot.page), slot.splits - 1};
    assign(position, slot);
    --file_.header().buckets;
  }
  while (header().deepest_buckets == 0 && header().doublings > 0) halve_directory();
}

void ExtendibleScheme::double_directory() {
  const std::uint64_t half = positions();
  for (std::uint64_t position = 0; position < half; ++position) {
    directory_.set(half + position, directory_.get(position));
  }
  ++file_.header().doublings;
  file_.header().deepest_buckets = 0;
}

void ExtendibleScheme::halve_directory() {
  Header& changed = file_.header();
  --changed.doublings;
  const std::uint64_t half = positions();
  for (std::uint64_t position = 0; position < half; ++position) {
    directory_.set(half + position, {});
    changed.deepest_buckets += directory_.get(position).splits == changed.doublings;
  }
}

std::uint32_t ExtendibleScheme::locality_of(std::uint64_t hash) const {
  // In the order of the reversed bits, a bucket's hashes adjoin at every depth. Only bits that all
  // buckets will use count, so that a bucket's entries keep the order they came in.
  const auto groups = static_cast<std::uint64_t>(pages_for(planned_volume()) / 2) + 1;
  return reversed_bits(static_cast<std::uint32_t>(hash & (std::bit_floor(groups) - 1)));
}

Scheme::Properties ExtendibleScheme::properties() const {
  return {{"global_depth", std::countr_zero(positions())}, {"directory_slots", positions()}};
}

void ExtendibleScheme::check() {
  std::uint64_t buckets = 0;
  std::uint64_t deepest = 0;
  std::uint64_t covered = 0;
  for (std::uint64_t position = 0; position < positions(); ++position) {
    const Slot slot = directory_.get(position);
    if (position == home_of(position, slot)) {
      ++buckets;
      deepest += slot.splits == header().doublings;
      covered += positions() / stride(slot);
    } else if (slot != directory_.get(home_of(position, slot))) {
      file_.fail("the slots of one bucket differ");
    }
  }
  if (covered != positions() || buckets != header().buckets || deepest == 0 ||
      deepest != header().deepest_buckets) {
    file_.fail("the local depths do not agree with the header");
  }
}

}  // namespace linhash::index
