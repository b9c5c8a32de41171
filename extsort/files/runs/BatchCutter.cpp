#include "extsort/files/runs/BatchCutter.hpp"

#include <utility>

#include "common/keys/MergeHeap.hpp"

namespace extsort::files {

BatchCutter::BatchCutter(std::vector<RunCursor> runs, const Order& order, std::size_t batch_bytes)
    : runs_(std::move(runs)),
      order_(order),
      batch_bytes_(batch_bytes),
      step_bytes_(batch_bytes / 3 / runs_.size()),
      memory_(runs_[0].in_memory() ? runs_[0].segment().data() : nullptr) {}

bool BatchCutter::cut(MergeBatch& batch) {
  const auto end_of = [this](std::size_t run) {
    return End{SortRecord(runs_[run].last()).compared_bytes(order_), run};
  };
  const auto comes_first = [this](const End& a, const End& b) {
    const int comparison = order_.compare(a.bytes, b.bytes);
    return comparison < 0 || (comparison == 0 && a.run < b.run);
  };
  common::MergeHeap<End, decltype(comes_first)> ends(comes_first);
  for (std::size_t run = 0; run < runs_.size(); ++run) {
    if (!runs_[run].segment().empty() || runs_[run].next_segment<SortRecord>(step_bytes_)) {
      ends.push(end_of(run));
    }
  }
  if (ends.empty()) return false;

  batch.pieces.clear();
  batch.copies.reset(most_bytes());
  if (memory_ == nullptr) batch.copies.room_for(most_bytes());
  for (std::size_t cost = 0; !ends.empty();) {
    const std::size_t lowest = ends.top().run;
    RunCursor& run = runs_[lowest];
    cost += run.cost_bytes();
    if (cost >= batch_bytes_) {
      take_up_to(ends.top(), batch);
      break;
    }
    bool has_more = run.extend<SortRecord>(step_bytes_);
    if (!has_more) {
      take(lowest, run.segment().end(), batch);
      has_more = run.next_segment<SortRecord>(step_bytes_);
    }
    has_more ? ends.replace_top(end_of(lowest)) : ends.pop();
  }
  batch.base = memory_ != nullptr ? memory_ : batch.copies.data();
  return true;
}

void BatchCutter::take_up_to(const End& bound, MergeBatch& batch) {
  for (std::size_t run = 0; run < runs_.size(); ++run) {
    if (runs_[run].segment().empty()) continue;
    const int most = run <= bound.run || order_.unique ? 0 : -1;
    const std::string_view unsure = runs_[run].extension();
    const char* end = run == bound.run ? unsure.end() : unsure.begin();
    while (end < unsure.end() &&
           order_.compare(SortRecord(end).compared_bytes(order_), bound.bytes) <= most) {
      end = SortRecord(end).end();
    }
    take(run, end, batch);
  }
}

void BatchCutter::take(std::size_t run, const char* end, MergeBatch& batch) {
  const std::string_view records(runs_[run].segment().data(), end);
  runs_[run].drop_up_to(end);
  if (records.empty()) return;
  if (memory_ != nullptr) {
    batch.pieces.push_back(
        {run, static_cast<std::size_t>(records.data() - memory_), records.size()});
  } else {
    batch.pieces.push_back({run, batch.copies.size(), records.size()});
    batch.copies.append(records);
  }
}

}  // namespace extsort::files
