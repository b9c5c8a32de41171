#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "ghj/paged/File.hpp"

namespace ghj::paged {

/// A table partitioned by h1, on exactly as many written pages as the table has.
///
/// A part-filled page for each partition would break the limits on I/O. So a partition writes only
/// full pages, and what is left over, its tail, is packed with the other tails in partition order:
///
///   | extents of full pages, in the order claimed ... | tail 0, tail 1, tail 2 ... |
///
/// The tails make whole pages, because the table did.
class PartitionedTable {
 public:
  /// How the frames serve while partitioning.
  struct Plan {
    Frames input;
    Frames buffers;  ///< Output buffers, shared equally among the partitions.
    int partitions;
  };

  /// Reads `table`, and writes its partitions from `first_page` on. Partition i first fills
  /// what it can of `lent[i]`, if there is one.
  PartitionedTable(File& file, Extent table, int first_page, const Plan& plan,
                   std::span<const Extent> lent = {});

  /// The first page after all that it wrote.
  int end_page() const { return end_page_; }

  std::size_t tuple_count(std::size_t partition) const { return partitions_[partition].tuples; }

  /// How the frames serve while reading.
  struct Window {
    Frames input;
    /// One frame that nothing else touches. It keeps the page of tails last read, so that visiting
    /// the partitions in order reads no page twice.
    Frames tail;
  };

  /// Visits the tuples of a partition from number `begin` up to `end`. Each of the two is a
  /// multiple of kTuplesPerPage, or the partition's size.
  void read(std::size_t partition, std::size_t begin, std::size_t end, const Window& window,
            const std::function<void(Tuples)>& visit);

 private:
  struct Partition {
    /// The first page of each. A list of pages would exceed the heap limit.
    std::vector<int> extents;
    std::size_t tuples = 0;
    std::size_t tail_offset = 0;  ///< Among all tails, in tuples.
  };

  void append_pages(Partition& partition, Frames pages);
  void pack_tails(const std::vector<Tuples>& unwritten, Frames buffers);

  File& file_;
  std::vector<Partition> partitions_;
  int extent_pages_;
  int end_page_;
  int first_tail_page_ = 0;
  int loaded_tail_page_ = -1;
};

}  // namespace ghj::paged
