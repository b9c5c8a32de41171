#include "linhash/SplitRule.hpp"

namespace linhash {

std::size_t SplitRule::splitsAfter(const Counts& counts) const {
  const bool overflowed = counts.keys_in_chain > counts.page_size;
  switch (kind) {
    case Kind::kOverflow:
      return overflowed ? 1 : 0;
    case Kind::kNewPage:
      return overflowed && (counts.keys_in_chain - 1) % counts.page_size == 0 ? 1 : 0;
    case Kind::kEvery:
      return counts.insertions % period == 0 ? 1 : 0;
    case Kind::kLoad:
      break;
  }
  const auto load_with = [&counts](std::size_t buckets) {
    return static_cast<double>(counts.keys) / static_cast<double>(buckets * counts.page_size);
  };
  std::size_t splits = 0;
  while (load_with(counts.buckets + splits) > max_load) ++splits;
  return splits;
}

}  // namespace linhash
