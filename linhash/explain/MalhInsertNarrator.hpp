#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "linhash/explain/MalhPicture.hpp"
#include "linhash/malh/Events.hpp"

namespace linhash::malh {

/// Turns the events of an Inserter into the steps of a trace. A step that proves the run too large
/// for its page throws InputError, so that the transaction is undone.
class MalhInsertNarrator {
 public:
  MalhInsertNarrator(Relation& relation, common::Trace& trace)
      : info_(relation.info()), drawing_(trace.drawing()), picture_(relation, trace) {}

  /// The first step, which shows the relation before `new_tuples` come.
  void introduce(const std::string& name, std::uint64_t new_tuples);

  void on(const TupleArrived& event);
  void on(const OverflowPageAdded& /*event*/) { page_is_new_ = true; }
  void on(const TupleStored& event);
  void on(const BucketSplitBegun& event);
  void on(const PageEmptied& event);
  void on(const BucketSplitEnded& event);

 private:
  void explain_insertion(const TupleStored& event);
  void explain_redistribution(const TupleStored& event);
  /// Draws the tuple into its page, and returns such words as "bucket 3, page d3".
  std::string place(const TupleStored& event);
  /// The low d + 1 bits of a tuple's hash.
  std::string ending_of(std::string_view tuple) const;
  /// How the hash of a new tuple leads to its bucket, in a clause.
  std::string route(std::string_view tuple, std::uint32_t bucket) const;
  void ask_for(std::uint32_t bucket, const common::Drawing::Question& question);
  void step(const std::string& sentence);

  const Info& info_;
  common::Drawing& drawing_;
  MalhPicture picture_;
  std::uint64_t tuples_ = 0;
  bool page_is_new_ = false;
  bool is_first_tuple_ = true;

  /// The split under way.
  struct TupleSplit {
    std::uint32_t image = 0;  ///< 0 if there is none.
    std::uint64_t redistributed = 0;
    std::uint64_t moved = 0;
  } split_;
};

}  // namespace linhash::malh
