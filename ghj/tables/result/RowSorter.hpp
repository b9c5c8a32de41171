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

/// An external merge sort of entries by two numbers. Each thread fills a buffer of its own, and
/// sorts it into a run on disk when it is full. The last buffers are merged from memory.
///
/// The buffers take a quarter of the budget, so that a join can run beside them. The merge takes
/// another half.
class RowSorter {
 public:
  using SortKey = std::pair<std::uint64_t, std::uint64_t>;
  struct Entry {
    SortKey key;
    std::string_view bytes;
  };

  static constexpr std::size_t batch_share(std::size_t budget_bytes) { return budget_bytes / 4; }

  ///     | bytes of the entries | free | an Entry for each |
  class alignas(common::kCacheLineBytes) RunBuffer {
   public:
    RunBuffer(RowSorter& sorter, std::size_t bytes);
    void add(const Entry& entry);

   private:
    friend class RowSorter;
    std::span<const Entry> sort();

    RowSorter& sorter_;
    common::Region memory_;
    char* free_;
    Entry* end_;
    Entry* first_ = end_;
  };

  explicit RowSorter(const common::Workspace& workspace)
      : workspace_(workspace), file_(workspace) {}

  /// Each thread may ask for one. It lasts as long as the sorter.
  RunBuffer& new_buffer();

  /// Visits all entries in order, once. Padding follows their bytes, which last for one visit.
  void merge(const std::function<void(const Entry&)>& visit);

  std::uint64_t spilled_bytes() const { return file_.written_bytes(); }

 private:
  /// A stretch of the file: for each entry its key, its size and its bytes.
  struct Run {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
  };
  class RunWriter;
  class Cursor;

  void write_run(std::span<const Entry> entries);
  /// Takes the oldest `count` runs, and merges them with `sorted` buffers.
  void merge_runs(std::size_t count, std::span<const std::span<const Entry>> sorted,
                  const std::function<void(const Entry&)>& visit);

  const common::Workspace& workspace_;
  common::SpillFile file_;
  std::mutex mutex_;
  std::deque<RunBuffer> buffers_;
  std::deque<Run> runs_;
};

}  // namespace ghj::tables
