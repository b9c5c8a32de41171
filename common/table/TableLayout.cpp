#include "common/table/TableLayout.hpp"

#include <map>
#include <string_view>

#include "common/Error.hpp"

namespace common {
namespace {

using PositionsByName = std::map<std::string_view, std::vector<std::size_t>>;

PositionsByName positions_in(const Names& header) {
  PositionsByName positions;
  for (std::size_t i = 0; i < header.size(); ++i) positions[header[i]].push_back(i);
  return positions;
}

/// "; only FILE has 'a', 'b'", for the names that `other` lacks; or "".
std::string names_only_in(const TableLayout& table, const PositionsByName& other) {
  constexpr std::size_t kMostShown = 10;
  std::string list;
  std::size_t count = 0;
  for (const std::string& name : table.header) {
    if (other.contains(name) || ++count > kMostShown) continue;
    list.append(count == 1 ? "; only " + table.name + " has " : ", ").append(quote(name));
  }
  return count > kMostShown ? list + " and " + std::to_string(count - kMostShown) + " more" : list;
}

}  // namespace

std::vector<std::size_t> match_columns(const TableLayout& table, const TableLayout& wanted) {
  const auto refusal = [&](const std::string& what, const std::string& detail) {
    return InputError(table.name + " and " + wanted.name + " have different " + what +
                      ", so they cannot be sorted together" + detail);
  };
  if (table.header == wanted.header) {
    if (table.columns == wanted.columns) return {};
    throw refusal("numbers of columns",
                  ": " + std::to_string(table.columns) + " and " + std::to_string(wanted.columns));
  }
  const PositionsByName here = positions_in(table.header);
  const PositionsByName there = positions_in(wanted.header);
  const std::string difference = names_only_in(table, there) + names_only_in(wanted, here);
  if (!difference.empty()) throw refusal("headers", difference);

  std::vector<std::size_t> order(wanted.header.size());
  for (const auto& [name, to] : there) {
    const std::vector<std::size_t>& from = here.at(name);
    if (from != to && (from.size() > 1 || to.size() > 1)) {
      throw refusal("headers", "; the name " + quote(name) + " is repeated, in different places");
    }
    for (std::size_t i = 0; i < to.size(); ++i) order[to[i]] = from[i];
  }
  return order;
}

}  // namespace common
