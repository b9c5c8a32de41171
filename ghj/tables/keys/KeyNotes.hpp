#pragma once

#include <string>
#include <vector>

#include "ghj/tables/hash/TableSource.hpp"

namespace ghj::tables {

/// After a join, the signs that keys have matched, or failed to, against the user's intent.
std::vector<std::string> notes_on_keys(const BySide<const TableSource*>& tables,
                                       const Result& result);

}  // namespace ghj::tables
