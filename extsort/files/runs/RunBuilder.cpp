#include "extsort/files/runs/RunBuilder.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "extsort/files/runs/Merge.hpp"
#include "extsort/files/runs/TopN.hpp"

namespace extsort::files {
namespace {

/// A merge's batch may take a record from each.
constexpr std::size_t kMaxBatches = 1 << 14;

}  // namespace

RunBuilder::RunBuilder(const Order& order, const SortBudget& budget, SpilledRuns& spilled)
    : order_(order),
      budget_(budget),
      spilled_(spilled),
      limit_bytes_(budget.data_bytes),
      aggregation_(order, budget.threads) {}

void RunBuilder::sort(std::string_view records, BatchSorter& sorter,
                      EarlyAggregation::Scratch& scratch) {
  sorter.clear();
  if (is_past_first_batch_ && aggregation_.is_on())
    return aggregation_.sort(records, sorter, scratch);
  std::unique_lock lock(bounding_);
  const std::shared_ptr<const std::string> bound = bound_;
  lock.unlock();
  bound ? sorter.add_before(*bound, records) : sorter.add(records);
  sorter.sort();
}

void RunBuilder::add(const BatchSorter& batch, EarlyAggregation::Scratch& scratch,
                     const std::function<void()>& placed) {
  aggregation_.adapt(scratch);
  if (batch.count() == 0) return placed();
  const std::size_t size = batch.stored_bytes() + common::kPaddingBytes;
  if (!has_room_for(size)) {
    keep_top_n();
    if (!has_room_for(size + SortBudget::least_gain_bytes(limit_bytes_))) spill();
  } else if (count_ / 2 >= order_.limit) {
    keep_top_n();
  }
  if (size > limit_bytes_) {
    spilled_.add(size, [&](const Destination& run) {
      common::OnlyTurn turn;
      common::Buffer buffer;
      write_records(batch, run, turn, buffer, budget_.batch_bytes);
      return batch.longest_bytes();
    });
    return;
  }

  if (memory_.size() == 0) memory_ = common::Region(limit_bytes_);
  const bool is_reserved =
      is_past_first_batch_.exchange(true) &&
      aggregation_.reserve(batch.count(), memory_.data(), used_bytes_ + size, limit_bytes_);
  release_beyond(limit_bytes_ - aggregation_.held_bytes());
  char* out = memory_.data() + used_bytes_;
  const std::string_view stored = batches_.emplace_back(out, batch.stored_bytes());
  used_bytes_ += size;
  count_ += batch.count();
  touched_bytes_ = std::max(touched_bytes_, used_bytes_);
  longest_bytes_ = std::max(longest_bytes_, batch.longest_bytes());
  const std::shared_lock copying(copying_);
  placed();
  batch.for_each(
      [&out](const SortRecord& record) { out = common::copy_padded(out, record.stored()); });
  if (is_reserved) aggregation_.insert(stored);
}

bool RunBuilder::has_room_for(std::size_t bytes) const {
  return used_bytes_ + bytes + aggregation_.held_bytes() <= limit_bytes_ &&
         batches_.size() < kMaxBatches;
}

void RunBuilder::keep_top_n() {
  if (order_.limit == Order::kNoLimit || (count_ < order_.limit && !order_.unique)) return;
  const std::scoped_lock all_copied(copying_);
  TopN top = keep_top_n_of(memory_.data(), batches_, order_);
  used_bytes_ = top.bytes;
  count_ = top.count;
  if (!top.bound) return;
  const std::scoped_lock lock(bounding_);
  if (!bound_ || order_.compare(*top.bound, *bound_) < 0) {
    bound_ = std::make_shared<const std::string>(std::move(*top.bound));
  }
}

void RunBuilder::leave_free(std::size_t bytes) {
  limit_bytes_ = std::min(limit_bytes_, budget_.data_bytes_beside(bytes));
  if (!has_room_for(0)) {
    keep_top_n();
    if (!has_room_for(limit_bytes_ / 2)) spill();
  }
  release_beyond(limit_bytes_ - aggregation_.held_bytes());
}

void RunBuilder::release_beyond(std::size_t bytes) {
  if (touched_bytes_ <= bytes) return;
  common::discard_pages({memory_.data() + bytes, memory_.size() - bytes});
  touched_bytes_ = bytes;
}

void RunBuilder::spill() {
  spilled_.add(used_bytes_, [this](const Destination& run) {
    merge({}, run);
    return std::exchange(longest_bytes_, 0);
  });
}

void RunBuilder::merge(std::vector<RunCursor> earlier_runs, const Destination& destination) {
  const std::scoped_lock all_copied(copying_);
  aggregation_.end_run();
  for (const std::string_view batch : batches_) earlier_runs.emplace_back(batch);
  merge_runs(std::move(earlier_runs), order_, budget_, destination);
  batches_.clear();
  used_bytes_ = 0;
  count_ = 0;
}

void RunBuilder::finish(const Destination& output, SortStats& stats) {
  if (spilled_.count() == 0) return merge({}, output);
  // The last run need not go to disk, if what it leaves of the memory and the scratch space of the
  // first pass can buffer the others.
  if (longest_bytes_ * batches_.size() <= budget_.batch_overshoot_bytes()) {
    release_beyond(used_bytes_);
    const std::size_t spare_bytes = limit_bytes_ - used_bytes_ + budget_.load_only_bytes();
    if (auto runs = spilled_.open_within(spare_bytes, stats))
      return merge(std::move(*runs), output);
  }
  spill();
  memory_ = common::Region();
  spilled_.merge(
      [this](std::vector<RunCursor> group, const SortBudget& budget, const Destination& to) {
        merge_runs(std::move(group), order_, budget, to);
      },
      output, stats);
}

}  // namespace extsort::files
