#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "extsort/files/formats/RecordFormat.hpp"
#include "extsort/files/integers/IntegerSort.hpp"
#include "extsort/files/runs/RunBuilder.hpp"

namespace extsort::files {

/// The first pass. Threads take chunks of the inputs in turn, encode them as records, sort each
/// batch while it is in the cache, and give it to a RunBuilder in the order of the input.
class RunFormation {
 public:
  /// Gives the next input, or null.
  using NextInput = std::function<std::unique_ptr<SortInput>()>;

  /// If `integers` is not null, the lines go there instead. At the first line that is not an
  /// integer, they all move to `runs`.
  RunFormation(RecordFormat& format, const SortBudget& budget, RunBuilder& runs,
               IntegerSort* integers, SortStats& stats)
      : format_(format), budget_(budget), runs_(runs), integers_(integers), stats_(stats) {}

  /// `on_read` is told the size of each chunk.
  void load(const NextInput& next_input, const std::function<void(std::size_t)>& on_read);

  /// Whether the lines are in the IntegerSort.
  bool has_integers() const { return has_integers_; }

 private:
  struct Worker;

  /// Returns false if the chunk has to be sorted as records.
  bool add_integers(Worker& worker, common::Turn& turn);
  void fall_back_to_records();
  void add_records(Worker& worker, common::Turn& turn);

  RecordFormat& format_;
  const SortBudget& budget_;
  RunBuilder& runs_;
  IntegerSort* integers_;
  SortStats& stats_;
  std::atomic<bool> has_integers_ = integers_ != nullptr;
};

}  // namespace extsort::files
