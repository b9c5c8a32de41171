#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "common/trace/Observer.hpp"
#include "ghj/Bucket.hpp"
#include "ghj/Record.hpp"

// What the joins report. A record in an event lies in a page of Mem.

namespace ghj {

struct PageRead {
  uint disk_page;
  uint mem_page = 0;
};

/// One side is about to be partitioned, by the digit of partition_hash() that is worth
/// `place_value`.
struct DealBegun {
  bool is_left;
  std::uint64_t place_value;
};

/// A record has gone to the memory page of its bucket.
struct RecordDealt {
  const Record& record;
  uint bucket;
};

struct BucketFlushed {
  uint bucket;
  uint disk_page;
};

struct ProbeBegun {
  std::uint64_t left_records;
  std::uint64_t right_records;
  bool build_on_left;
};

/// Buckets come in order. The sub-buckets of a bucket come between its two Repartition events.
struct BucketBegun {
  const Bucket& bucket;
};

struct TableEmptied {};

struct RecordBuilt {
  const Record& record;
  uint hash_page = 0;  ///< Its own, unless that is full.
};

/// The record is about to overflow into another hash page.
struct HashPageFull {
  const Record& record;
};

/// It is looked up in the hash table, or in the block of a nested loop join.
struct RecordProbed {
  const Record& record;
  std::span<const Record* const> matches = {};
};

/// `built` is of the build side, of the outer relation, or in a sort-merge join the left record.
struct PairMatched {
  const Record& built;
  const Record& probing;
};

struct ResultFlushed {
  uint disk_page;
};

struct RepartitionBegun {};

/// The unfinished output page waits on disk.
struct OutputParked {
  uint disk_page;
};

struct OutputRestored {
  uint disk_page;
};

struct RepartitionEnded {};

struct NestedLoopsBegun {};

// Of the block nested loop join.

struct OuterChosen {
  std::uint64_t left_reads;  ///< With the left relation as the outer one.
  std::uint64_t right_reads;
  bool left_outside;  ///< The left relation is the outer one.
};

struct BlockBegun {};

// Of the sort-merge join. Each pass over a relation numbers its runs from 0.

struct SortPassBegun {
  bool is_left;
  std::size_t pass;
};

/// In pass 0: the first `pages` pages of memory.
struct BlockSorted {
  uint pages;
};

/// In later passes: runs [first_run, end_run) are to become `new_run`.
struct MergeBegun {
  std::size_t first_run;
  std::size_t end_run;
  std::size_t new_run;
};

struct RecordMerged {
  const Record& record;
};

struct RunPageFlushed {
  uint mem_page;
  uint disk_page;
  std::size_t run;
};

struct MergeJoinBegun {
  std::size_t left_runs;
  std::size_t right_runs;
};

/// It has no match, since the other side is at `other`, or has ended if that is null.
struct RecordSkipped {
  const Record& record;
  bool is_left;
  const Record* other;
};

/// Both sides are at the same key.
struct KeysMet {
  const Record& left;
  const Record& right;
};

using Observer =
    common::Observer<PageRead, DealBegun, RecordDealt, BucketFlushed, ProbeBegun, BucketBegun,
                     TableEmptied, RecordBuilt, HashPageFull, RecordProbed, PairMatched,
                     ResultFlushed, RepartitionBegun, OutputParked, OutputRestored,
                     RepartitionEnded, NestedLoopsBegun, OuterChosen, BlockBegun, SortPassBegun,
                     BlockSorted, MergeBegun, RecordMerged, RunPageFlushed, MergeJoinBegun,
                     RecordSkipped, KeysMet>;

}  // namespace ghj
