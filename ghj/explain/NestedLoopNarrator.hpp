#pragma once

#include <cstdint>
#include <vector>

#include "ghj/explain/JoinNarrator.hpp"

namespace ghj {

class NestedLoopNarrator : public JoinNarrator {
 public:
  using JoinNarrator::JoinNarrator;
  using JoinNarrator::on;

  /// The first step and the last.
  void introduce(PageRange left, PageRange right);
  void conclude(const std::vector<uint>& result);

  void on(const OuterChosen& event);
  void on(const BlockBegun& event);
  void on(const PageRead& event);
  void on(const RecordProbed& event);

 private:
  uint left_pages_ = 0;
  uint right_pages_ = 0;
  std::uint64_t blocks_begun_ = 0;
};

}  // namespace ghj
