#include "linhash/index/schemes/Scheme.hpp"

#include <algorithm>

#include "linhash/index/format/KeyHash.hpp"

namespace linhash::index {

double Scheme::pages_for(Volume volume) const {
  const double by_bytes =
      static_cast<double>(volume.bytes) / static_cast<double>(payload_bytes(file_.page_bytes()));
  if (settings().bucket_entries == 0) return by_bytes;
  return std::max(by_bytes, static_cast<double>(volume.entries) / settings().bucket_entries);
}

Volume Scheme::planned_volume() const {
  return {std::max(header().volume.entries, reserved_.entries),
          std::max(header().volume.bytes, reserved_.bytes)};
}

std::int64_t Scheme::excess(Volume volume, std::uint64_t buckets, std::uint32_t load) const {
  const auto over = [&](std::uint64_t amount, std::uint64_t per_page) {
    return static_cast<std::int64_t>(amount * kFullLoad - per_page * buckets * load);
  };
  const std::int64_t by_bytes = over(volume.bytes, payload_bytes(file_.page_bytes()));
  if (settings().bucket_entries == 0) return by_bytes;
  return std::max(by_bytes, over(volume.entries, settings().bucket_entries));
}

std::pair<PageId, PageId> Scheme::split_chain(PageId head, std::uint64_t modulus,
                                              std::uint64_t staying) {
  Chain stays(file_);
  Chain leaves(file_);
  Chain(file_, head).drain([&](const Cell& cell) -> Chain& {
    return modulo(hash_of(cell.key, settings().hash), modulus) == staying ? stays : leaves;
  });
  return {stays.head(), leaves.head()};
}

PageId Scheme::merge_chains(PageId kept, PageId drained) {
  if (kept == kNoPage) return drained;
  Chain merged(file_, kept);
  Chain(file_, drained).drain([&](const Cell&) -> Chain& { return merged; });
  return merged.head();
}

}  // namespace linhash::index
