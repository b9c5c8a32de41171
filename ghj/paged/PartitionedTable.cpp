#include "ghj/paged/PartitionedTable.hpp"

#include <algorithm>
#include <cstring>

#include "ghj/paged/TupleHash.hpp"

namespace ghj::paged {
namespace {

/// For a partition of average size. More would waste less of the file, and take more heap.
constexpr int kExtentsPerPartition = 16;

}  // namespace

PartitionedTable::PartitionedTable(File& file, Extent table, int first_page, const Plan& plan,
                                   std::span<const Extent> lent)
    : file_(file), partitions_(static_cast<std::size_t>(plan.partitions)), end_page_(first_page) {
  // An extent is a whole number of buffers, so no write has to be split.
  const int buffer_pages = plan.buffers.count / plan.partitions;
  extent_pages_ =
      buffer_pages * divide_up(table.pages, plan.partitions * buffer_pages * kExtentsPerPartition);

  // Aligned writes let the system's cache use pages of their size.
  const auto aligned = [buffer_pages](int page) {
    return divide_up(page, buffer_pages) * buffer_pages;
  };
  end_page_ = aligned(first_page);
  for (std::size_t i = 0; i < lent.size(); ++i) {
    for (int page = aligned(lent[i].first); page + extent_pages_ <= lent[i].end();
         page += extent_pages_) {
      partitions_[i].extents.push_back(page);
    }
  }

  std::vector<Tuples> unwritten(partitions_.size());
  Frames spare = plan.buffers;
  for (Tuples& buffer : unwritten) buffer = {spare.take(buffer_pages).data, 0};

  scan(file, table, plan.input, [&](Tuples batch) {
    // In locals, since the compiler must assume that storing a tuple changes all else.
    Tuples* const buffers = unwritten.data();
    const std::size_t buffer_count = unwritten.size();
    const std::size_t buffer_tuples = tuples_in(buffer_pages);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < batch.size; ++i) {
      const Tuple tuple = batch[i];
      const std::size_t partition = TupleHash(tuple.a).h1(buffer_count);
      const Tuples buffer = buffers[partition];
      buffer.set(buffer.size, tuple);
      __builtin_prefetch(buffer.address(buffer.size) + 64, 1);
      buffers[partition].size = buffer.size + 1;
      if (buffer.size + 1 == buffer_tuples) {
        append_pages(partitions_[partition], {buffer.data, buffer_pages});
        buffers[partition].size = 0;
      }
    }
  });
  pack_tails(unwritten, plan.buffers);
}

void PartitionedTable::append_pages(Partition& partition, Frames pages) {
  const int page = pages_for(partition.tuples);
  const auto extent = static_cast<std::size_t>(page / extent_pages_);
  if (extent == partition.extents.size()) {
    partition.extents.push_back(end_page_);
    end_page_ += extent_pages_;
  }
  file_.write(pages.data, partition.extents[extent] + page % extent_pages_, pages.count);
  partition.tuples += tuples_in(pages.count);
}

void PartitionedTable::pack_tails(const std::vector<Tuples>& unwritten, Frames buffers) {
  // The tails gather at the front of the buffers, and never reach a buffer that is still to come.
  Tuples tails{buffers.data, 0};
  for (std::size_t i = 0; i < partitions_.size(); ++i) {
    Partition& partition = partitions_[i];
    const Frames full{unwritten[i].data, static_cast<int>(unwritten[i].size / kTuplesPerPage)};
    if (full.count > 0) append_pages(partition, full);

    const std::size_t tail_size = unwritten[i].size % kTuplesPerPage;
    std::memmove(tails.address(tails.size), full.data + bytes_in(full.count),
                 tail_size * sizeof(Tuple));
    partition.tail_offset = tails.size;
    partition.tuples += tail_size;
    tails.size += tail_size;
  }
  first_tail_page_ = end_page_;
  end_page_ += pages_for(tails.size);
  file_.write(tails.data, first_tail_page_, pages_for(tails.size));
}

void PartitionedTable::read(std::size_t partition, std::size_t begin, std::size_t end,
                            const Window& window, const std::function<void(Tuples)>& visit) {
  const Partition& source = partitions_[partition];
  const auto full_pages = static_cast<int>(end / kTuplesPerPage);
  for (int page = pages_for(begin); page < full_pages;) {
    const int skipped = page % extent_pages_;
    const Extent extent{source.extents[static_cast<std::size_t>(page / extent_pages_)] + skipped,
                        std::min(extent_pages_ - skipped, full_pages - page)};
    scan(file_, extent, window.input, visit);
    page += extent.pages;
  }

  const std::size_t tail_end = source.tail_offset + end % kTuplesPerPage;
  for (std::size_t offset = source.tail_offset; offset < tail_end;) {
    const int page = first_tail_page_ + static_cast<int>(offset / kTuplesPerPage);
    if (page != loaded_tail_page_) file_.read(window.tail.data, page);
    loaded_tail_page_ = page;
    const std::size_t skipped = offset % kTuplesPerPage;
    const Tuples piece{window.tail.tuples().address(skipped),
                       std::min(kTuplesPerPage - skipped, tail_end - offset)};
    visit(piece);
    offset += piece.size;
  }
}

}  // namespace ghj::paged
