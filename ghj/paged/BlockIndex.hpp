#pragma once

#include <cstdint>
#include <vector>

#include "ghj/paged/Layout.hpp"
#include "ghj/paged/TupleWriter.hpp"

namespace ghj::paged {

/// A hash index over frames that have no byte to spare. The tuples are grouped by bucket where
/// they lie. The heap has where each bucket begins, and a Bloom filter of its keys, because most
/// of S matches nothing in any one block of R.
class BlockIndex {
 public:
  explicit BlockIndex(int block_pages);

  /// Reorders `block`, which is whole pages, and must then stay as it is for `probe`.
  void build(Tuples block);

  /// Adds to `result` each match of a tuple of `batch`, which is whole pages.
  void probe(Tuples batch, TupleWriter& result) const;

 private:
  void permute_from(std::size_t position);
  void probe_page(Tuples page, TupleWriter& result) const;

  std::vector<std::uint32_t> filters_;  ///< One for each bucket.
  std::vector<std::uint32_t> begins_;   ///< One more, which marks the end of the last.
  Tuples block_{};
};

}  // namespace ghj::paged
