#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "ghj/paged/File.hpp"

// The two halves of an external merge sort. In a run, a tuple is the number a * 2^32 + b.

namespace ghj::paged {

/// Runs that lie end to end. Each has `run_pages` pages, but the last may have fewer.
struct SortedRuns {
  Extent extent;
  int run_pages;

  int count() const { return divide_up(extent.pages, run_pages); }
};

/// B pages, less a few frames of scratch for the sort, unless that made too many runs to merge.
int choose_run_pages(Layout layout, int frames);

/// Sorts `table` into runs as long as `frames`, and writes them from `first_page` on.
/// `scratch` is for sort_run.
SortedRuns write_sorted_runs(File& file, Extent table, int first_page, Frames frames,
                             Frames scratch);

/// Gives the tuples of all runs in order of key, through a tree of losers (Knuth, 5.4.1).
///
/// It is not a common::MergeHeap, because a replay of these one-word entries needs no branch. With
/// the heap, the whole sort-merge join takes twice the CPU time (40 or 116 runs of random keys).
class LoserTree {
 public:
  /// Each run gets an equal share of `frames`, which must be at least one.
  LoserTree(File& file, SortedRuns runs, Frames frames);

  /// What `key` gives when no tuple is left: more than any key.
  static constexpr std::uint64_t kEnd = std::uint64_t{1} << 32;

  /// The least key left.
  std::uint64_t key() const { return winner_ >> kRunBits; }

  /// Removes the tuple with that key, and returns its `b`.
  std::uint32_t pop() {
    const std::size_t run = winner_ % (1U << kRunBits);
    Cursor& cursor = cursors_[run];
    const auto value = common::load<std::uint32_t>(cursor.next);
    Entry entry = cursor.second;
    cursor.next += sizeof(Tuple);
    if (cursor.next == cursor.last + sizeof(Tuple)) {
      entry = refill(run);
    } else if (cursor.next != cursor.last) {
      cursor.second = entry_at(cursor.next + sizeof(Tuple), run);
      __builtin_prefetch(cursor.next + 64);
    }

    // A branch on the winner would be mispredicted half the time, and std::max would make one.
    Entry* const losers = losers_.data();
#pragma GCC unroll 8
    for (std::size_t node = (leaves_ + run) / 2; node > 0; node /= 2) {
      const Entry rival = losers[node];
      const Entry both = entry ^ rival;
      entry = std::min(entry, rival);
      losers[node] = both ^ entry;
    }
    winner_ = entry;
    return value;
  }

 private:
  /// A run's first key, with the run's number in the low bits.
  using Entry = std::uint64_t;
  static constexpr int kRunBits = 24;
  static constexpr Entry kExhausted = kEnd << kRunBits;

  struct Cursor {
    const char* next = nullptr;  ///< The tuple that is in the tree.
    const char* last = nullptr;  ///< The last one in the frames.
    Entry second = 0;  ///< For the tuple after `next`: made early, so that no replay waits for it.
    Frames frames;
    Extent unread;
  };

  static Entry entry_at(const char* tuple, std::size_t run) {
    return Entry{common::load<std::uint32_t>(tuple + 4)} << kRunBits | run;
  }
  /// Reads the next pages of a run, and returns the entry of their first tuple.
  Entry refill(std::size_t run);
  /// Plays the first round of every match below `node`, and returns the winner.
  Entry play(std::size_t node);

  File& file_;
  std::vector<Cursor> cursors_;
  std::size_t leaves_;         ///< A power of two, so that every replay is equally long.
  std::vector<Entry> losers_;  ///< Node 1 is the root, and node n has the children 2n and 2n + 1.
  Entry winner_ = kExhausted;
};

}  // namespace ghj::paged
