#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "common/system/Buffer.hpp"
#include "extsort/files/runs/RunCursor.hpp"

namespace extsort::files {

/// The records of one step of a merge, as the sorted pieces that the runs gave.
struct MergeBatch {
  struct Piece {
    std::size_t run;
    std::size_t offset;  ///< From `base`.
    std::size_t size;
  };

  /// Visits the pieces, those of earlier runs first.
  template <typename Visit>
  void for_each_piece(Visit visit) {
    std::sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) {
      return std::tie(a.run, a.offset) < std::tie(b.run, b.offset);
    });
    for (const Piece& piece : pieces) visit(std::string_view(base + piece.offset, piece.size));
  }

  std::vector<Piece> pieces;
  const char* base = nullptr;
  common::Buffer copies;  ///< Of the pieces of runs on disk, whose readers move on.
};

/// The serial part of a k-way merge that threads share: cuts runs into batches, such that no
/// record of a later batch comes before one of an earlier. Other threads then order each batch.
///
/// A heap picks the run whose segment ends lowest, and extends that segment, until the batch is
/// full. The lowest end is then a bound, and each run gives its records up to it.
///
/// If the first run is in memory, all are in one block of it. Of equal records, an earlier run's
/// are cut first. For a unique Order, no run may repeat a key, and equal records share a batch.
class BatchCutter {
 public:
  /// There must be a run.
  BatchCutter(std::vector<RunCursor> runs, const Order& order, std::size_t batch_bytes);

  /// The most that a batch of short records costs: it is full, and has a step from each run.
  std::size_t most_bytes() const { return batch_bytes_ + batch_bytes_ / 2; }

  /// Fills `batch` with the next records. Returns false if there are none.
  bool cut(MergeBatch& batch);

 private:
  /// The last record of a run's segment.
  struct End {
    std::string_view bytes;
    std::size_t run;
  };

  void take_up_to(const End& bound, MergeBatch& batch);
  /// Moves the start of a run's segment to the batch.
  void take(std::size_t run, const char* end, MergeBatch& batch);

  std::vector<RunCursor> runs_;
  Order order_;
  std::size_t batch_bytes_;
  std::size_t step_bytes_;  ///< By which a segment is extended.
  const char* memory_;      ///< The start of the first run, if the runs are in memory.
};

}  // namespace extsort::files
