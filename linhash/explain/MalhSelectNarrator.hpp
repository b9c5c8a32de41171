#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "linhash/explain/MalhPicture.hpp"
#include "linhash/malh/Events.hpp"

namespace linhash::malh {

/// Turns a query, and the events of write_selection, into the steps of a trace.
class MalhSelectNarrator {
 public:
  MalhSelectNarrator(Relation& relation, const Query& query, common::Trace& trace)
      : info_(relation.info()),
        query_(query),
        drawing_(trace.drawing()),
        picture_(relation, trace) {}

  /// The steps before any page is read: the relation, the known bits, and the buckets they leave.
  void introduce(const std::string& name);
  void on(const PageSearched& event);
  /// The last step.
  void conclude();

 private:
  void ask_for_buckets();
  void tell_buckets();
  /// Which buckets the known bits leave, and why.
  std::string describe_buckets() const;
  void ask_for_page_reads();
  /// The low `count` bits of the hash of every match, with * for those that are not known.
  std::string known_bits(unsigned count) const;
  void step(const std::string& sentence);

  const Info& info_;
  const Query& query_;
  common::Drawing& drawing_;
  MalhPicture picture_;
  std::vector<std::uint32_t> buckets_;  ///< Those that the query reads.
  std::uint64_t pages_ = 0;
  std::uint64_t matches_ = 0;
};

}  // namespace linhash::malh
