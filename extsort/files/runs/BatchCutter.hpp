#pragma once

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include "extsort/files/runs/RunReader.hpp"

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

  bool is_from_one_run() const {
    return std::all_of(pieces.begin(), pieces.end(),
                       [this](const Piece& piece) { return piece.run == pieces[0].run; });
  }

  std::vector<Piece> pieces;
  const char* base = nullptr;
  common::Buffer copies;  ///< Of the pieces of runs on disk, whose readers move on.
};

/// The serial part of a k-way merge that threads share: cuts runs into batches, such that no
/// record of a later batch comes before one of an earlier. Other threads then order each batch.
///
/// A heap picks the run whose current segment ends lowest, and takes that whole segment, until the
/// batch is full. The last key taken is a bound, and each other run adds its records below it.
///
/// If the first run is in memory, all are in one block of it. Of equal records, an earlier run's
/// are cut first. For a unique Order, no run may repeat a key, and equal records share a batch.
/// `Item` is Record or IntegerRecord.
template <typename Item>
class BatchCutter {
 public:
  /// There must be a run.
  BatchCutter(std::vector<RunReader> runs, const Order& order, std::size_t batch_bytes)
      : runs_(std::move(runs)),
        order_(order),
        batch_bytes_(batch_bytes),
        segment_bytes_(batch_bytes / 4 / runs_.size()),
        memory_(runs_[0].in_memory() ? runs_[0].segment().data() : nullptr),
        heap_(runs_.size()) {
    std::iota(heap_.begin(), heap_.end(), 0);
  }

  /// The most that a batch of short records costs: it is full, and has a segment from each run.
  std::size_t most_bytes() const { return batch_bytes_ + batch_bytes_ / 2; }

  /// Fills `batch` with the next records. Returns false if there are none.
  bool cut(MergeBatch& batch) {
    const auto ends_later = [this](std::size_t a, std::size_t b) {
      const int comparison = Item(runs_[a].last()).compare(Item(runs_[b].last()), order_);
      return comparison > 0 || (comparison == 0 && a > b);
    };
    std::erase_if(
        heap_, [this](std::size_t run) { return runs_[run].segment().empty() && !advance(run); });
    if (heap_.empty()) return false;
    std::make_heap(heap_.begin(), heap_.end(), ends_later);

    batch.pieces.clear();
    batch.copies.reset(most_bytes());
    if (memory_ == nullptr) batch.copies.room_for(most_bytes());
    for (std::size_t cost = 0; !heap_.empty();) {
      const std::size_t lowest = heap_.front();
      cost += runs_[lowest].cost_bytes();
      if (cost >= batch_bytes_) {
        take_up_to_end_of(lowest, batch);
        break;
      }
      take(lowest, runs_[lowest].segment(), batch);
      std::pop_heap(heap_.begin(), heap_.end(), ends_later);
      if (advance(lowest)) {
        std::push_heap(heap_.begin(), heap_.end(), ends_later);
      } else {
        heap_.pop_back();
      }
    }
    batch.base = memory_ != nullptr ? memory_ : batch.copies.data();
    return true;
  }

 private:
  bool advance(std::size_t run) { return runs_[run].template next_segment<Item>(segment_bytes_); }

  void take_up_to_end_of(std::size_t lowest, MergeBatch& batch) {
    const Item bound(runs_[lowest].last());
    for (const std::size_t run : heap_) {
      const bool takes_equal = run <= lowest || order_.unique;
      const std::string_view segment = runs_[run].segment();
      const char* end = run == lowest ? segment.end() : segment.begin();
      while (end < segment.end() && Item(end).compare(bound, order_) < (takes_equal ? 1 : 0)) {
        end = Item(end).end();
      }
      take(run, {segment.begin(), end}, batch);
      runs_[run].drop_up_to(end);
    }
  }

  void take(std::size_t run, std::string_view records, MergeBatch& batch) const {
    if (records.empty()) return;
    if (memory_ != nullptr) {
      batch.pieces.push_back(
          {run, static_cast<std::size_t>(records.data() - memory_), records.size()});
    } else {
      batch.pieces.push_back({run, batch.copies.size(), records.size()});
      batch.copies.append(records);
    }
  }

  std::vector<RunReader> runs_;
  Order order_;
  std::size_t batch_bytes_;
  std::size_t segment_bytes_;
  const char* memory_;             ///< The start of the first run, if the runs are in memory.
  std::vector<std::size_t> heap_;  ///< The runs that have records left.
};

}  // namespace extsort::files
