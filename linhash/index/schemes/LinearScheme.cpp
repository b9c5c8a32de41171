#include "linhash/index/schemes/LinearScheme.hpp"

#include <bit>

namespace linhash::index {

std::uint64_t LinearScheme::round_buckets() const {
  const std::uint32_t initial = settings().initial_buckets;
  const std::uint32_t buckets = header().buckets;
  const std::uint32_t as_wide = initial << (std::countl_zero(initial) - std::countl_zero(buckets));
  return as_wide > buckets ? as_wide / 2 : as_wide;
}

std::uint64_t LinearScheme::position_of(std::uint64_t hash) const {
  const std::uint64_t round = round_buckets();
  const std::uint64_t position = modulo(hash, 2 * round);
  // Without a branch, which random hashes would defeat.
  return position - round * (position >= header().buckets);
}

bool LinearScheme::wants_split() const {
  return header().buckets < kMaxBuckets &&
         excess(planned_volume(), header().buckets, settings().max_load) > 0;
}

bool LinearScheme::wants_merge() const {
  const Volume volume = planned_volume();
  // Among few buckets, one merge could take the load from below the minimum to above the maximum.
  return header().buckets > settings().initial_buckets &&
         (volume.entries == 0 || excess(volume, header().buckets, settings().min_load) < 0) &&
         excess(volume, header().buckets - 1, settings().max_load) <= 0;
}

void LinearScheme::balance() {
  while (wants_split()) split();
  if (planned_volume().entries == 0 && wants_merge()) return merge_all();
  while (wants_merge()) merge();
}

void LinearScheme::split() {
  const std::uint64_t round = round_buckets();
  const std::uint64_t next = header().buckets - round;
  const auto [stays, leaves] = split_chain(directory_.get(next).page, 2 * round, next);
  set_head(next, stays);
  set_head(next + round, leaves);
  ++file_.header().buckets;
}

void LinearScheme::merge() {
  const std::uint64_t last = --file_.header().buckets;
  const std::uint64_t buddy = last - round_buckets();
  set_head(buddy, merge_chains(directory_.get(buddy).page, directory_.get(last).page));
  set_head(last, kNoPage);
}

void LinearScheme::merge_all() {
  if (header().directory_root != kNoPage) file_.fail("the header miscounts the entries");
  file_.header().buckets = settings().initial_buckets;
}

Scheme::Properties LinearScheme::properties() const {
  return {{"level", std::countr_zero(round_buckets() / settings().initial_buckets)},
          {"next", header().buckets - round_buckets()}};
}

void LinearScheme::check() {
  if (wants_split() || wants_merge()) file_.fail("the load factor is outside its limits");
}

}  // namespace linhash::index
