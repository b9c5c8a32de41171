#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "ghj/explain/JoinNarrator.hpp"

namespace ghj {

class SortMergeNarrator : public JoinNarrator {
 public:
  using JoinNarrator::JoinNarrator;
  using JoinNarrator::on;

  /// The first step and the last.
  void introduce(PageRange left, PageRange right);
  void conclude(const std::vector<uint>& result);

  void on(const SortPassBegun& event);
  void on(const PageRead& event);
  void on(const BlockSorted& event);
  void on(const MergeBegun& event);
  void on(const RecordMerged& event);
  void on(const RunPageFlushed& event);
  void on(const MergeJoinBegun& event);
  void on(const RecordSkipped& event);
  void on(const KeysMet& event);
  void on(const PairMatched& event);

 private:
  /// Empties the picture of memory, in which the first pages now read this many runs.
  void show_inputs(std::size_t left_runs, std::size_t right_runs);
  /// Asks for the input page that is at the key of `least`.
  void ask_for_the_least(const Record& least);
  /// Asks what the join does when its sides are at these records.
  void ask_for_move(const Record& left, const Record& right, std::string_view move);
  /// A sentence on the order of keys.
  std::string_view key_order() const;
  /// How many records of `relation` have the key of `record`.
  std::uint64_t count_key(PageRange relation, const Record& record) const;
  void show_passed(const Record& record);

  PageRange left_;
  PageRange right_;
  SortPassBegun pass_{};
  std::size_t runs_ = 0;  ///< Those that the latest pass has written.
  /// For each page of memory that reads a run, the records that it has consumed. Only for a
  /// drawing.
  std::vector<std::size_t> passed_;
  std::unordered_set<uint> pages_read_;
  std::uint64_t formula_ios_ = 0;
};

}  // namespace ghj
