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

/// An external merge sort of rows by a key of two numbers. Each thread fills a run buffer of its
/// own, and sorts it into a run on disk when it is full. The last buffers are merged from memory.
class RowSorter {
 public:
  using SortKey = std::pair<std::uint64_t, std::uint64_t>;
  struct Entry {
    SortKey key;
    std::string_view bytes;
  };

  struct Memory {
    std::size_t buffer_bytes;  ///< For the run buffers of all threads.
    std::size_t merge_bytes;   ///< For a block of each run that is being merged.
  };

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

  RowSorter(const common::Workspace& workspace, Memory memory)
      : threads_(workspace.usable_threads()), memory_(memory), file_(workspace) {}

  /// Each thread may ask for one. It lasts as long as the sorter.
  RunBuffer& new_buffer();

  /// Visits all entries in order, once. Padding follows their bytes, which last for one visit.
  void merge(const std::function<void(const Entry&)>& visit);

  std::uint64_t spilled_bytes() const { return file_.written_bytes(); }

 private:
  /// A range of the file: for each entry its key, its size and its bytes.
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

  std::size_t threads_;
  Memory memory_;
  common::SpillFile file_;
  std::mutex mutex_;  ///< Guards `buffers_` and `runs_`. No other lock is taken under it.
  std::deque<RunBuffer> buffers_;
  std::deque<Run> runs_;
};

}  // namespace ghj::tables
