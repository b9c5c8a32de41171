#pragma once

#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "ghj/explain/JoinNarrator.hpp"

namespace ghj {

class GraceNarrator : public JoinNarrator {
 public:
  using JoinNarrator::JoinNarrator;
  using JoinNarrator::on;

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
  void on(const HashPageFull& event);
  void on(const RecordBuilt& event);
  void on(const RecordProbed& event);
  void on(const RepartitionBegun& event);
  void on(const OutputParked& event);
  void on(const OutputRestored& event);
  void on(const RepartitionEnded& event);
  void on(const NestedLoopsBegun& event);

 private:
  /// "bucket 3", or "bucket 3.1" for a sub-bucket.
  std::string bucket_name(uint number) const;
  uint hash_page_of(const Record& record) const { return record.probe_hash() % (mem_.size() - 2); }
  /// The hashes as a reader works them out: a negative key is its own.
  std::string h1(const Record& record) const;
  std::string h2(const Record& record) const;
  /// "(7 Ann): h2 mod 14 = 1234 mod 14 = 2"
  std::string apply_h2(const Record& record) const;
  void ask_for_hash_page(const Record& record, std::string_view verb, uint right);

  DealBegun partitioning_{};
  /// For each depth of partitioning, the buckets begun there.
  std::vector<uint> buckets_begun_{0};
  std::unordered_set<uint> overflowed_;  ///< The hash pages that had no room for a record.
  std::size_t next_block_ = 0;  ///< The number of the next block, or 0 outside nested loops.
  bool every_bucket_fits_ = true;
};

}  // namespace ghj
