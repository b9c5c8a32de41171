#pragma once

#include <cstdint>
#include <string_view>

#include "common/trace/Observer.hpp"
#include "linhash/malh/TuplePage.hpp"

// What Inserter and write_selection report.

namespace linhash::malh {

/// A new tuple is about to be stored.
struct TupleArrived {
  std::string_view tuple;
};

/// A page has been linked to the end of a chain, for the tuple that is stored next.
struct OverflowPageAdded {
  common::PageAddress previous;
};

/// A new tuple, or one that a split redistributes, has been appended to `page`.
struct TupleStored {
  std::string_view tuple;
  std::uint32_t bucket;
  const TuplePage& page;
};

/// `image` has been added, empty, to take about half of the tuples of `bucket`.
struct BucketSplitBegun {
  std::uint32_t bucket;
  std::uint32_t image;
};

/// A split has taken `text` out of `page`, and will store its tuples in order.
struct PageEmptied {
  const TuplePage& page;
  std::string_view text;
};

/// The relation's Info has the new split pointer and depth.
struct BucketSplitEnded {};

using InsertObserver = common::Observer<TupleArrived, OverflowPageAdded, TupleStored,
                                        BucketSplitBegun, PageEmptied, BucketSplitEnded>;

struct PageSearched {
  std::uint32_t bucket;
  const TuplePage& page;
  std::string_view results;  ///< A line for each tuple that matches.
};

using SelectObserver = common::Observer<PageSearched>;

}  // namespace linhash::malh
