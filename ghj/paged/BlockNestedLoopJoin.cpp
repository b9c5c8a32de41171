// Block nested loop join: for each block of R, the outer relation, scan all of S.
//
//   | block of R: up to B-2 frames | input from S | output |
//
// The textbook compares each tuple of S with the whole block. Here the block is made a hash table,
// so each is compared with a few tuples at most.

#include <algorithm>

#include "ghj/paged/BlockIndex.hpp"
#include "ghj/paged/Joins.hpp"
#include "ghj/paged/Limits.hpp"
#include "ghj/paged/TupleWriter.hpp"

namespace ghj::paged {

int block_nested_loop_join(File& file, int numPagesR, int numPagesS, char* buffer, int numFrames) {
  const Layout layout{numPagesR, numPagesS};
  check_nested_loop_sizes(layout, numFrames);

  // As many blocks as with B-2 pages each, but of even size, which frees frames for larger reads.
  const int blocks = divide_up(numPagesR, numFrames - 2);
  Frames frames{buffer, numFrames};
  const Frames block = frames.take(divide_up(numPagesR, blocks));
  const int batch_pages = std::min(frames.count / 2, kBatchPages);
  const Frames input = frames.take(batch_pages);
  TupleWriter result(file, layout.result(), frames.take(batch_pages));

  BlockIndex index(block.count);
  scan(file, layout.r(), block, [&](Tuples r) {
    index.build(r);
    scan(file, layout.s(), input, [&](Tuples s) { index.probe(s, result); });
  });
  return result.finish();
}

}  // namespace ghj::paged
