#pragma once

#include <cstdint>
#include <optional>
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
  void ask_for_page_read(uint right);

  std::uint64_t blocks_begun_ = 0;
  /// The disk page of the outer relation that was read last, and any of the inner one since.
  std::optional<uint> last_outer_;
  std::optional<uint> last_inner_;
};

}  // namespace ghj
