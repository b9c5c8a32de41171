#include "extsort/files/Merge.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "extsort/files/BatchSorter.hpp"

namespace extsort::files {
namespace {

/// Records that one run gave to a batch.
struct Piece {
  std::size_t run;
  std::size_t offset;  ///< In the batch's copies, or else from the start of the runs in memory.
  std::size_t size;
};

struct alignas(common::kCacheLineBytes) Batch {
  explicit Batch(const Order& order) : sorter(order) {}

  std::vector<Piece> pieces;
  common::Buffer copies;  ///< Of pieces of runs on disk, whose readers move on.
  BatchSorter sorter;
  common::Buffer output;
};

class Merger {
 public:
  Merger(std::vector<RunReader> runs, const Order& order, std::size_t batch_bytes)
      : runs_(std::move(runs)),
        order_(order),
        batch_bytes_(batch_bytes),
        segment_bytes_(batch_bytes / 4 / runs_.size()),
        memory_(runs_[0].in_memory() ? runs_[0].segment().data() : nullptr),
        heap_(runs_.size()) {
    std::iota(heap_.begin(), heap_.end(), 0);
  }

  /// Fills `batch` with the next records. Returns false if there are none.
  bool cut(Batch& batch) {
    const auto ends_later = [this](std::size_t a, std::size_t b) {
      const int comparison = order_.compare(runs_[a].last(), runs_[b].last());
      return comparison > 0 || (comparison == 0 && a > b);
    };
    std::erase_if(heap_, [this](std::size_t run) {
      return runs_[run].segment().empty() && !runs_[run].next_segment(segment_bytes_);
    });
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
      if (runs_[lowest].next_segment(segment_bytes_)) {
        std::push_heap(heap_.begin(), heap_.end(), ends_later);
      } else {
        heap_.pop_back();
      }
    }
    return true;
  }

  void write(Batch& batch, const Destination& destination, common::Turn& turn) const {
    std::sort(batch.pieces.begin(), batch.pieces.end(), [](const Piece& a, const Piece& b) {
      return std::tie(a.run, a.offset) < std::tie(b.run, b.offset);
    });
    const char* base = memory_ != nullptr ? memory_ : batch.copies.data();
    batch.sorter.clear();
    for (const Piece& piece : batch.pieces) batch.sorter.add({base + piece.offset, piece.size});
    if (batch.pieces.front().run == batch.pieces.back().run) {
      batch.sorter.keep_order();
    } else {
      batch.sorter.sort();
    }
    RecordWriter writer(destination, turn, batch.output, most_bytes());
    batch.sorter.for_each([&writer](const Record& record) { writer.add(record); });
    writer.flush();
  }

 private:
  /// A full batch, and a segment from each run.
  std::size_t most_bytes() const { return batch_bytes_ + batch_bytes_ / 2; }

  void take_up_to_end_of(std::size_t lowest, Batch& batch) {
    const Record bound = runs_[lowest].last();
    for (const std::size_t run : heap_) {
      // Equal records of later runs wait, to keep the order stable. Under `unique` they come
      // now, so that they meet the record that they repeat.
      const bool takes_equal = run <= lowest || order_.unique;
      const auto is_due = [&](const Record& record) {
        return order_.compare(record, bound) < (takes_equal ? 1 : 0);
      };
      take(run, runs_[run].take_while(is_due), batch);
    }
  }

  void take(std::size_t run, std::string_view records, Batch& batch) const {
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

}  // namespace

void merge_runs(std::vector<RunReader> runs, const Order& order, const MemoryPlan& plan,
                const Destination& destination) {
  if (runs.empty()) return;
  Merger merger(std::move(runs), order, plan.batch_bytes);
  std::vector<Batch> batches;
  while (batches.size() < plan.threads) batches.emplace_back(order);
  common::run_pipeline(
      batches, [&](Batch& batch, common::Turn& /*turn*/) { return merger.cut(batch); },
      [&](Batch& batch, common::Turn& turn) { merger.write(batch, destination, turn); });
}

}  // namespace extsort::files
