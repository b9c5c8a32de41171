#include "extsort/files/runs/RunBuilder.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "extsort/files/runs/Merge.hpp"

namespace extsort::files {
namespace {

/// Keeps a merge's batch, which may take a record from each, within BatchSorter::kMaxRecords.
constexpr std::size_t kMaxBatches = 1 << 14;

}  // namespace

RunBuilder::RunBuilder(const Order& order, const MemoryPlan& plan, SpilledRuns& spilled)
    : order_(order),
      plan_(plan),
      spilled_(spilled),

      limit_bytes_(plan.data_bytes) {}

void RunBuilder::add(const BatchSorter& batch, const std::function<void()>& placed) {
  const std::size_t size = batch.stored_bytes() + common::kPaddingBytes;
  if (used_bytes_ + size > limit_bytes_ || batches_.size() == kMaxBatches) spill();
  if (size > limit_bytes_) {
    spilled_.add([&](const Destination& run) {
      common::OnlyTurn turn;
      common::Buffer buffer;
      write_records(batch, run, turn, buffer, plan_.batch_bytes);
      return batch.longest_bytes();
    });
    return;
  }

  if (memory_.size() == 0) memory_ = common::Region(limit_bytes_);
  char* out = memory_.data() + used_bytes_;
  batches_.emplace_back(out, batch.stored_bytes());
  used_bytes_ += size;
  touched_bytes_ = std::max(touched_bytes_, used_bytes_);
  longest_bytes_ = std::max(longest_bytes_, batch.longest_bytes());
  const std::shared_lock copying(copying_);
  placed();
  batch.for_each([&out](const Record& record) { out = common::copy_padded(out, record.stored()); });
}

void RunBuilder::leave_free(std::size_t bytes) {
  // A quarter stays in any case, or one long record would make every later run tiny.
  limit_bytes_ =
      std::min(limit_bytes_, plan_.data_bytes - std::min(bytes, plan_.data_bytes / 4 * 3));
  if (touched_bytes_ <= limit_bytes_) return;
  spill();
  memory_ = common::Region();
  touched_bytes_ = 0;
}

void RunBuilder::spill() {
  spilled_.add([this](const Destination& run) {
    merge({}, run);
    return std::exchange(longest_bytes_, 0);
  });
}

void RunBuilder::merge(std::vector<RunReader> earlier_runs, const Destination& destination) {
  const std::scoped_lock all_copied(copying_);
  for (const std::string_view batch : batches_) earlier_runs.emplace_back(batch);
  merge_runs(std::move(earlier_runs), order_, plan_, destination);
  batches_.clear();
  used_bytes_ = 0;
}

void RunBuilder::finish(const Destination& output, SortStats& stats) {
  if (spilled_.empty()) return merge({}, output);
  // The last run need not go to disk, if the scratch space of the first pass can buffer the others.
  if (longest_bytes_ * batches_.size() <= plan_.batch_bytes / 4) {
    if (auto runs = spilled_.open_within(2 * plan_.threads * plan_.batch_bytes, stats)) {
      return merge(std::move(*runs), output);
    }
  }
  spill();
  memory_ = common::Region();
  spilled_.merge([this](std::vector<RunReader> group, const MemoryPlan& plan,
                        const Destination& to) { merge_runs(std::move(group), order_, plan, to); },
                 output, stats);
}

}  // namespace extsort::files
