#include "extsort/files/integers/IntegerSort.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "common/keys/KeySort.hpp"
#include "extsort/files/runs/BatchCutter.hpp"

namespace extsort::files {
namespace {

constexpr std::size_t kKeyBytes = sizeof(std::uint64_t);
/// A smaller slice is not worth a thread and a run of its own.
constexpr std::size_t kMinSliceKeys = 1 << 17;

/// A key, with what BatchCutter and RunReader need of a Record.
class IntegerRecord {
 public:
  explicit IntegerRecord(const char* start) : start_(start) {}

  static bool is_whole(const char* start, const char* end) {
    return static_cast<std::size_t>(end - start) >= kKeyBytes;
  }
  const char* end() const { return start_ + kKeyBytes; }
  static std::size_t stored_size() { return kKeyBytes; }
  int compare(const IntegerRecord& other, const Order& /*order*/) const {
    return (key() > other.key()) - (key() < other.key());
  }

 private:
  std::uint64_t key() const { return common::load<std::uint64_t>(start_); }

  const char* start_;
};

std::span<std::uint64_t> sort(std::span<std::uint64_t> keys, bool unique) {
  if (!std::is_sorted(keys.begin(), keys.end())) common::sort_keys(keys);
  return {keys.begin(), unique ? std::unique(keys.begin(), keys.end()) : keys.end()};
}

/// The lines of the keys that a RunReader gives.
class LinesOfKeys final : public common::Source {
 public:
  LinesOfKeys(const IntegerLines& lines, RunReader keys) : lines_(lines), keys_(std::move(keys)) {}

  const std::string& name() const override { return name_; }

  std::size_t read(std::span<char> buffer) override {
    if (unread_.empty()) {
      if (!keys_.next_segment<IntegerRecord>(64 << 10)) return 0;
      const std::string_view keys = keys_.segment();
      text_.clear();
      lines_.print({reinterpret_cast<const std::uint64_t*>(keys.data()), keys.size() / kKeyBytes},
                   text_);
      unread_ = text_.view();
    }
    const std::size_t count = unread_.copy(buffer.data(), buffer.size());
    unread_.remove_prefix(count);
    return count;
  }

 private:
  IntegerLines lines_;
  RunReader keys_;
  std::string name_ = "the integers read so far";
  common::Buffer text_;
  std::string_view unread_;
};

}  // namespace

IntegerSort::IntegerSort(const IntegerLines& lines, const Order& order,
                         const common::Workspace& workspace, const MemoryPlan& plan)
    : lines_(lines),
      unique_(order.unique),
      limit_(order.limit),
      plan_(plan),
      memory_(plan.data_bytes / kKeyBytes * kKeyBytes),
      spilled_(workspace, plan) {}

void IntegerSort::add(std::string_view keys) {
  if (limit_ != Order::kNoLimit) return add_wanted(keys);
  while (!keys.empty()) {
    if (used_bytes_ == memory_.size()) spill();
    const std::size_t count = keys.copy(memory_.data() + used_bytes_, memory_.size() - used_bytes_);
    used_bytes_ += count;
    keys.remove_prefix(count);
  }
}

void IntegerSort::add_wanted(std::string_view keys) {
  for (; !keys.empty(); keys.remove_prefix(kKeyBytes)) {
    const auto key = common::load<std::uint64_t>(keys.data());
    if (bound_ && key >= *bound_) continue;
    if (used_bytes_ == memory_.size()) {
      trim();
      if (used_bytes_ > memory_.size() / 16 * 15) spill();
    }
    common::store(memory_.data() + used_bytes_, key);
    used_bytes_ += kKeyBytes;
  }
  if (used_bytes_ / kKeyBytes / 2 >= limit_) trim();
}

void IntegerSort::trim() {
  if (used_bytes_ / kKeyBytes < limit_ && !unique_) return;
  const std::span<std::uint64_t> keys = sort(keys_in(memory_.bytes().first(used_bytes_)), unique_);
  used_bytes_ = std::min<std::uint64_t>(keys.size(), limit_) * kKeyBytes;
  if (keys.size() >= limit_) bound_ = limit_ > 0 ? keys[limit_ - 1] : 0;
}

std::vector<std::string_view> IntegerSort::sort_slices() {
  const std::span<std::uint64_t> keys =
      keys_in(memory_.bytes().first(std::exchange(used_bytes_, 0)));
  const std::size_t count = std::clamp<std::size_t>(keys.size() / kMinSliceKeys, 1, plan_.threads);
  std::vector<std::string_view> slices(count);
  common::run_in_parallel(count, count, [&](std::size_t /*thread*/, std::size_t slice) {
    const std::size_t begin = keys.size() * slice / count;
    slices[slice] =
        bytes_of(sort(keys.subspan(begin, keys.size() * (slice + 1) / count - begin), unique_));
  });
  return slices;
}

void IntegerSort::spill() {
  for (const std::string_view slice : sort_slices()) {
    spilled_.add([slice](const Destination& run) {
      if (!slice.empty()) run.write(slice);
      return kKeyBytes;
    });
  }
}

void IntegerSort::merge(std::vector<RunReader> runs, const MemoryPlan& plan,
                        const Destination& to) const {
  struct alignas(common::kCacheLineBytes) Worker {
    MergeBatch batch;
    common::Buffer keys;
    common::Buffer text;
  };
  std::vector<Worker> workers(plan.threads);
  BatchCutter<IntegerRecord> cutter(std::move(runs), {.unique = unique_}, plan.batch_bytes / 2);
  std::atomic<std::uint64_t> wanted = limit_;
  const auto write = [&](Worker& worker, common::Turn& turn) {
    worker.keys.clear();
    worker.batch.for_each_piece([&worker](std::string_view keys) { worker.keys.append(keys); });
    std::span<std::uint64_t> keys =
        sort(keys_in({worker.keys.data(), worker.keys.size()}), unique_);
    if (limit_ != Order::kNoLimit) {
      turn.wait();
      keys = keys.first(std::min<std::uint64_t>(keys.size(), wanted));
      wanted -= keys.size();
    }
    worker.text.clear();
    if (to.terminator) lines_.print(keys, worker.text);
    turn.wait();
    to.write(to.terminator ? worker.text.view() : bytes_of(keys));
  };
  common::run_pipeline(
      workers,
      [&](Worker& worker, common::Turn& /*turn*/) {
        return wanted > 0 && cutter.cut(worker.batch);
      },
      write);
}

void IntegerSort::finish(const Destination& output, SortStats& stats) {
  if (spilled_.empty()) {
    const std::vector<std::string_view> slices = sort_slices();
    return merge({slices.begin(), slices.end()}, plan_, output);
  }
  spill();
  memory_ = common::Region();
  spilled_.merge([this](std::vector<RunReader> runs, const MemoryPlan& plan,
                        const Destination& to) { merge(std::move(runs), plan, to); },
                 output, stats);
}

std::unique_ptr<common::Source> IntegerSort::give_back(SortStats& stats) {
  if (limit_ != Order::kNoLimit) trim();
  if (spilled_.empty() && used_bytes_ <= memory_.size() / 4) {
    return std::make_unique<LinesOfKeys>(lines_, RunReader({memory_.data(), used_bytes_}));
  }
  spill();
  memory_ = common::Region();
  return std::make_unique<LinesOfKeys>(lines_, spilled_.all_as_one(stats));
}

}  // namespace extsort::files
