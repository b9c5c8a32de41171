#pragma once

#include <cstdint>

#include "common/trace/Observer.hpp"
#include "ghj/Bucket.hpp"
#include "ghj/Record.hpp"

// What the join reports. A record in an event lies in a page of Mem.

namespace ghj {

/// Into the input page.
struct PageRead {
  uint disk_page;
};

/// One side is about to be dealt, by the digit of partition_hash() that is worth `place_value`.
struct DealBegun {
  bool is_left;
  std::uint64_t place_value;
};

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

/// Buckets come in order. The parts of a bucket come between its two Repartition events.
struct BucketBegun {
  const Bucket& bucket;
};

struct TableEmptied {};

struct RecordBuilt {
  const Record& record;
};

struct HashPageFull {
  const Record& record;
};

struct RecordProbed {
  const Record& record;
};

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

using Observer = common::Observer<PageRead, DealBegun, RecordDealt, BucketFlushed, ProbeBegun,
                                  BucketBegun, TableEmptied, RecordBuilt, HashPageFull,
                                  RecordProbed, PairMatched, ResultFlushed, RepartitionBegun,
                                  OutputParked, OutputRestored, RepartitionEnded, NestedLoopsBegun>;

}  // namespace ghj
