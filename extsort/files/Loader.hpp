#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "extsort/files/formats/Input.hpp"
#include "extsort/files/integers/IntegerSort.hpp"
#include "extsort/files/runs/RunBuilder.hpp"

namespace extsort::files {

/// The first pass. Threads take chunks of the inputs in turn, encode them as records, sort each
/// batch while it is in the cache, and give it to a RunBuilder in the order of the input.
class Loader {
 public:
  /// Gives the next input, or null.
  using NextInput = std::function<std::unique_ptr<Input>()>;

  Loader(Format& format, const MemoryPlan& plan, RunBuilder& runs, SortStats& stats)
      : format_(format), plan_(plan), runs_(runs), stats_(stats) {}

  /// While `integers` is not null, the lines go there instead. At the first line that is not an
  /// integer, they all move to the RunBuilder, and `integers` becomes null.
  /// `on_read` is told the size of each chunk.
  void load(const NextInput& next_input, std::unique_ptr<IntegerSort>& integers,
            const std::function<void(std::size_t)>& on_read);

 private:
  struct Worker;

  /// Returns false if the chunk has to be sorted as records.
  bool add_integers(Worker& worker, const IntegerLines& lines,
                    std::unique_ptr<IntegerSort>& integers, common::Turn& turn);
  void give_up(std::unique_ptr<IntegerSort>& integers);
  void add_records(Worker& worker, common::Turn& turn);

  Format& format_;
  const MemoryPlan& plan_;
  RunBuilder& runs_;
  SortStats& stats_;
  std::atomic<bool> expects_integers_ = false;
};

}  // namespace extsort::files
