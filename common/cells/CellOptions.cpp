#include "common/cells/CellOptions.hpp"

#include <algorithm>

#include "common/bytes/Ascii.hpp"
#include "common/cells/Folding.hpp"

namespace common {

void add_nulls(CellOptions& options, std::string_view list) {
  for (std::size_t begin = 0, end = 0; begin <= list.size(); begin = end + 1) {
    end = std::min(list.find(',', begin), list.size());
    options.nulls.emplace_back(trimmed_of_spaces(list.substr(begin, end - begin)));
  }
}

bool is_listed(const Names& nulls, std::string_view cell) {
  cell = trimmed_of_spaces(cell);
  return std::any_of(nulls.begin(), nulls.end(),
                     [&](const std::string& word) { return equal_ignoring_case(word, cell); });
}

}  // namespace common
