#include "extsort/files/integers/IntegerSort.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "common/keys/RadixSort.hpp"
#include "extsort/files/integers/IntegerMerge.hpp"

namespace extsort::files {
namespace {

/// The lines of the blocks that a RunCursor gives.
class LinesOfKeys final : public common::Source {
 public:
  LinesOfKeys(const IntegerLines& lines, RunCursor blocks)
      : lines_(lines), blocks_(std::move(blocks)) {}

  const std::string& name() const override { return name_; }

  std::size_t read(std::span<char> buffer) override {
    if (unread_.empty()) {
      if (!blocks_.next_segment<KeyBlock>(0)) return 0;
      const KeyBlock block(blocks_.last());
      std::array<std::uint64_t, SortBudget::kMostBlockKeys> keys;
      text_.clear();
      lines_.print({keys.data(), block.decode(keys.data(), 0, block.last() + 1)}, text_);
      unread_ = text_.view();
    }
    const std::size_t count = unread_.copy(buffer.data(), buffer.size());
    unread_.remove_prefix(count);
    return count;
  }

 private:
  IntegerLines lines_;
  RunCursor blocks_;
  std::string name_ = "the integers read so far";
  common::Buffer text_;
  std::string_view unread_;
};

}  // namespace

IntegerSort::IntegerSort(const IntegerLines& lines, const Order& order,
                         const common::Workspace& workspace, const SortBudget& budget)
    : lines_(lines),
      order_(order),
      budget_(budget),
      limit_bytes_(budget.integer_bytes(order.limit != Order::kNoLimit)),
      spilled_(workspace, budget) {}

bool IntegerSort::prepare(std::string_view text, Batch& batch) const {
  if (!lines_.parse(text, batch.keys)) return false;
  std::span<std::uint64_t> keys = keys_in({batch.keys.data(), batch.keys.size()});
  batch.lines = keys.size();
  if (order_.limit != Order::kNoLimit) {
    const auto is_past = [bound = bound_.load()](std::uint64_t key) { return key >= bound; };
    keys = {keys.begin(), std::remove_if(keys.begin(), keys.end(), is_past)};
  }
  common::radix_sort(keys, batch.blocks);
  if (order_.unique) keys = {keys.begin(), std::unique(keys.begin(), keys.end())};
  batch.count = std::min<std::uint64_t>(keys.size(), order_.limit);
  batch.blocks.clear();
  KeyBlock::encode(keys.first(batch.count), budget_.block_keys(), batch.blocks);
  return true;
}

void IntegerSort::add(const Batch& batch) {
  if (batch.count == 0) return;
  const std::size_t size = batch.blocks.size();
  if (!has_room_for(size)) {
    keep_top_n();
    if (!has_room_for(size + SortBudget::least_gain_bytes(limit_bytes_))) spill();
  }
  if (memory_.empty()) memory_.room_for(limit_bytes_);
  memory_.append(batch.blocks.view());
  batch_ends_.push_back(memory_.size());
  count_ += batch.count;
  if (count_ / 2 >= order_.limit) keep_top_n();
}

bool IntegerSort::has_room_for(std::size_t bytes) const {
  return memory_.size() + bytes <= limit_bytes_ &&
         batch_ends_.size() < budget_.most_integer_batches();
}

std::vector<RunCursor> IntegerSort::take_batches() {
  std::vector<RunCursor> batches;
  std::size_t begin = 0;
  for (const std::size_t end : std::exchange(batch_ends_, {})) {
    batches.emplace_back(memory_.view().substr(0, end).substr(std::exchange(begin, end)));
  }
  memory_.clear();
  count_ = 0;
  return batches;
}

void IntegerSort::keep_top_n() {
  if (order_.limit == Order::kNoLimit || batch_ends_.empty()) return;
  common::Buffer wanted;
  wanted.room_for(limit_bytes_);
  const MergedKeys merged =
      merge_integers(take_batches(), lines_, order_, budget_,
                     {.write = [&wanted](std::string_view blocks) { wanted.append(blocks); }});
  memory_ = std::move(wanted);
  batch_ends_ = {memory_.size()};
  count_ = merged.count;
  if (merged.count == order_.limit) bound_ = std::min<std::uint64_t>(bound_, merged.last);
}

void IntegerSort::spill() {
  spilled_.add(memory_.size(), [this](const Destination& run) {
    merge_integers(take_batches(), lines_, order_, budget_, run);
    return block_cost_bytes(budget_);
  });
}

void IntegerSort::finish(const Destination& output, SortStats& stats) {
  const auto merge = [this](std::vector<RunCursor> runs, const SortBudget& budget,
                            const Destination& to) {
    merge_integers(std::move(runs), lines_, order_, budget, to);
  };
  if (spilled_.count() == 0) return merge(take_batches(), budget_, output);
  spill();
  release();
  spilled_.merge(merge, output, stats);
}

std::unique_ptr<common::Source> IntegerSort::take_lines(SortStats& stats) {
  keep_top_n();
  if (spilled_.count() == 0 && memory_.size() <= budget_.handed_over_bytes()) {
    return std::make_unique<LinesOfKeys>(lines_, RunCursor(memory_.view()));
  }
  spill();
  release();
  return std::make_unique<LinesOfKeys>(lines_, spilled_.all_as_one(stats));
}

}  // namespace extsort::files
