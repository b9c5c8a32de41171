#pragma once

#include <array>
#include <cstddef>

namespace ghj::tables {

enum Side : std::size_t { kLeft, kRight };
inline constexpr std::array kSides = {kLeft, kRight};
constexpr Side other(Side side) { return side == kLeft ? kRight : kLeft; }

template <typename Value>
using BySide = std::array<Value, 2>;

/// Which rows a join gives.
struct JoinKind {
  bool pairs = false;        ///< Each left row with each right row of its key.
  BySide<bool> unmatched{};  ///< That side's rows that have no partner.
  BySide<bool> matched{};    ///< That side's rows that have a partner, once each.
  bool first_only = false;   ///< Of the pairs of a left row, only that with the first right row.

  bool operator==(const JoinKind&) const = default;
};

inline constexpr JoinKind kInnerJoin = {.pairs = true};
inline constexpr JoinKind kLeftJoin = {.pairs = true, .unmatched = {true, false}};
inline constexpr JoinKind kRightJoin = {.pairs = true, .unmatched = {false, true}};
inline constexpr JoinKind kFullJoin = {.pairs = true, .unmatched = {true, true}};
inline constexpr JoinKind kSemiJoin = {.matched = {true, false}};
inline constexpr JoinKind kAntiJoin = {.unmatched = {true, false}};

}  // namespace ghj::tables
