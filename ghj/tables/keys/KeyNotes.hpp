#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ghj/tables/keys/TableKeys.hpp"
#include "ghj/tables/result/JoinKind.hpp"

namespace ghj::tables {

/// After a join, the signs that keys have matched, or failed to, against the user's intent.
std::vector<std::string> notes_on_keys(const BySide<const TableKeys*>& keys, const JoinKind& kind,
                                       std::uint64_t result_rows);

}  // namespace ghj::tables
