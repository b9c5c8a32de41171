#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <span>
#include <string_view>
#include <utility>

#include "common/io/SpillFile.hpp"
#include "common/system/Pipeline.hpp"
#include "common/system/Region.hpp"

namespace ghj::tables {

/// An external merge sort of records by two numbers. Each thread fills a batch of its own, and
/// sorts it into a run on disk when it is full. The last batches are merged from memory.
///
/// The batches take a quarter of the budget, so that a join can run beside them. The merge takes
/// another half.
class RecordSorter {
 public:
  using Rank = std::pair<std::uint64_t, std::uint64_t>;
  struct Record {
    Rank rank;
    std::string_view bytes;
  };

  static constexpr std::size_t batch_share(std::size_t budget_bytes) { return budget_bytes / 4; }

  ///     | bytes of the records | free | a Record for each |
  class alignas(common::kCacheLineBytes) Batch {
   public:
    Batch(RecordSorter& sorter, std::size_t bytes);
    void add(const Record& record);

   private:
    friend class RecordSorter;
    std::span<const Record> sort();

    RecordSorter& sorter_;
    common::Region memory_;
    char* free_;
    Record* end_;
    Record* first_ = end_;
  };

  explicit RecordSorter(const common::Workspace& workspace)
      : workspace_(workspace), file_(workspace) {}

  /// Each thread may ask for one. It lasts as long as the sorter.
  Batch& new_batch();

  /// Visits all records in order, once. Padding follows their bytes, which last for one visit.
  void merge(const std::function<void(const Record&)>& visit);

  std::uint64_t spilled_bytes() const { return file_.written_bytes(); }

 private:
  /// A stretch of the file: for each record its rank, its size and its bytes.
  struct Run {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
  };
  class RunWriter;
  class Cursor;

  void write_run(std::span<const Record> records);
  /// Takes the oldest `count` runs, and merges them with `sorted` batches.
  void merge_runs(std::size_t count, std::span<const std::span<const Record>> sorted,
                  const std::function<void(const Record&)>& visit);

  const common::Workspace& workspace_;
  common::SpillFile file_;
  std::mutex mutex_;
  std::deque<Batch> batches_;
  std::deque<Run> runs_;
};

}  // namespace ghj::tables
