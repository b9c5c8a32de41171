#pragma once

#include <optional>
#include <string>

#include "ghj/tables/keys/TableKeys.hpp"
#include "ghj/tables/result/JoinKind.hpp"

namespace ghj::tables {

/// Two keys that do not match, but would under looser rules.
struct NearMiss {
  BySide<std::string> spellings;
  std::string options;  ///< Such as "--trim and -i".
};

/// The first in the samples of two tables that have been read. At least one of its keys has no
/// partner in the samples, so tables that tell `a` from `A` on purpose have none.
std::optional<NearMiss> find_near_miss(const BySide<const TableKeys*>& keys);

}  // namespace ghj::tables
