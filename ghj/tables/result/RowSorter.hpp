#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <limits>
#include <memory>
#include <mutex>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "common/io/SpillFile.hpp"
#include "common/keys/MergeHeap.hpp"
#include "common/system/Buffer.hpp"
#include "common/system/Pipeline.hpp"
#include "common/system/Region.hpp"

namespace ghj::tables {

/// An external merge sort of rows by a key of two numbers. Each thread fills a run buffer of its
/// own, and sorts it into a run on disk when it is full. The last buffers are merged from memory.
///
/// Large runs are divided among several files by ranges of keys. The merge is then done with one
/// file after another, and its output can take their place on disk and in the system's cache.
class RowSorter {
  class Cursor;

 public:
  /// A number that comes after all those in use.
  static constexpr std::uint64_t kLast = std::numeric_limits<std::uint64_t>::max();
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
    /// Empties it, and returns its entries in order. They last until the next `add`.
    std::span<const Entry> take();

   private:
    RowSorter& sorter_;
    common::Region memory_;
    char* free_;
    Entry* end_;
    Entry* first_ = end_;
  };

  /// Takes all the entries out of a sorter, in order. None may be added meanwhile.
  class Merge {
   public:
    explicit Merge(RowSorter& sorter);
    ~Merge();

    /// Moves to the next entry; the first call moves to the first. Returns false at the end.
    bool next();
    /// Padding follows its bytes, which last until `next`.
    const Entry& entry() const { return *entry_; }

   private:
    friend class RowSorter;
    /// Of the oldest `runs` alone.
    Merge(RowSorter& sorter, std::size_t runs);
    void open_runs(RowSorter& sorter, std::size_t runs);

    std::vector<Cursor> cursors_;
    common::MergeHeap<std::pair<SortKey, Cursor*>> heap_;
    common::Buffer long_entry_;
    const Entry* entry_ = nullptr;
  };

  RowSorter(const common::Workspace& workspace, Memory memory);

  /// Each thread may ask for one. It lasts as long as the sorter.
  RunBuffer& new_buffer();

  /// Whether a run has been started. Any thread may ask.
  bool has_spilled() const { return spilled_bytes_ > 0; }
  std::uint64_t spilled_bytes() const { return spilled_bytes_; }

 private:
  /// What a run has in one file: for each entry its key, its size and its bytes.
  struct Extent {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
    std::uint32_t file = 0;
    bool ends_run = false;
  };
  struct RunFile {
    std::unique_ptr<common::SpillFile> file;
    std::size_t unread_extents = 0;
  };
  class ExtentWriter;

  std::size_t bytes_per_buffer() const;
  void write_run(std::span<const Entry> entries);
  void add_run(std::span<const Extent> extents);
  /// Replaces the oldest `count` runs with one.
  void merge_runs(std::size_t count);
  /// Closes a file once it has been read, unless it is the last, which takes merged runs.
  void release(const Extent& extent);

  std::size_t threads_;
  Memory memory_;
  std::atomic<std::uint64_t> spilled_bytes_ = 0;
  std::mutex
      mutex_;  ///< Guards all below while entries are added. No other lock is taken under it.
  std::vector<RunFile> files_;
  std::deque<RunBuffer> buffers_;
  std::deque<Extent> extents_;  ///< Of one run after another.
  std::size_t runs_ = 0;
  std::uint64_t highest_ = 0;  ///< Of the keys' first numbers in the runs, but for kLast.
};

}  // namespace ghj::tables
