#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "common/trace/Trace.hpp"
#include "ghj/Events.hpp"
#include "ghj/Mem.hpp"

namespace ghj {

/// Turns the events of a join into the steps of a trace. It only looks at the disk and the memory.
class Narrator {
 public:
  Narrator(const Config& config, const Disk& disk, Mem& mem, common::Trace& trace)
      : config_(config), disk_(disk), mem_(mem), trace_(trace), drawing_(trace.drawing()) {}

  /// The first step and the last.
  void introduce(PageRange left, PageRange right);
  void conclude(const std::vector<uint>& result);

  void on(const PageRead& event);
  void on(const DealBegun& event);
  void on(const RecordDealt& event);
  void on(const BucketFlushed& event);
  void on(const ProbeBegun& event);
  void on(const BucketBegun& event);
  void on(const TableEmptied& event);
  void on(const RecordBuilt& event);
  void on(const HashPageFull& event);
  void on(const RecordProbed& event);
  void on(const PairMatched& event);
  void on(const ResultFlushed& event);
  void on(const RepartitionBegun& event);
  void on(const OutputParked& event);
  void on(const OutputRestored& event);
  void on(const RepartitionEnded& event);
  void on(const NestedLoopsBegun& event);

 private:
  /// Draws a relation, and returns its number of records.
  std::size_t show_relation(PageRange pages, std::string_view side);
  void show_flush(uint mem_page, uint id, const std::string& group);
  void show_memory_emptied(uint pages);
  void show_active_bucket(const std::string& name);
  /// The slot of the memory page in which `record` lies.
  std::size_t slot_of(const Record& record, uint mem_page);

  /// "bucket 3", or "bucket 3.1" for a part of it.
  std::string bucket_name(uint number) const;
  uint hash_page_of(const Record& record) const { return record.probe_hash() % (mem_.size() - 2); }
  /// "(7 Ann): h2 mod 14 = 1234 mod 14 = 2"
  std::string apply_h2(const Record& record) const;
  void step(const std::string& sentence);

  Config config_;
  const Disk& disk_;
  Mem& mem_;
  common::Trace& trace_;
  common::Drawing& drawing_;

  std::unordered_map<uint, std::string> owners_;  ///< Of disk pages, as a sentence names them.
  uint input_ = 0;                                ///< The memory page that serves as input.
  DealBegun deal_{};
  bool build_on_left_ = false;
  /// For each depth of partitioning, the buckets begun there.
  std::vector<uint> buckets_begun_{0};
  std::string active_bucket_;
  std::size_t nested_blocks_ = 0;  ///< Begun in this bucket, if it is joined by nested loops.
  std::uint64_t pairs_ = 0;
};

}  // namespace ghj
