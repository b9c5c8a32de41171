#include "common/cells/ColumnSpec.hpp"

#include <array>
#include <utility>

namespace common {
namespace {

/// In the order of CellType.
constexpr auto kTypeNames = std::to_array<std::string_view>(
    {"", "text", "num", "date", "dmy", "mdy", "natural", "size", "time"});

/// Removes a colon and `word` from the end of `text`, unless nothing would be left.
bool take_suffix(std::string& text, std::string_view word) {
  const std::size_t colon = text.rfind(':');
  const bool found = colon != std::string::npos && colon > 0 && text.substr(colon + 1) == word;
  if (found) text.resize(colon);
  return found;
}

}  // namespace

std::string_view type_name(CellType type) { return kTypeNames[static_cast<std::size_t>(type)]; }

ColumnSpec parse_typed_column(std::string text) {
  ColumnSpec spec{.column = text};
  for (std::size_t type = 1; type < kTypeNames.size(); ++type) {
    if (!take_suffix(spec.column, kTypeNames[type])) continue;
    spec.type = static_cast<CellType>(type);
    spec.whole_name = std::move(text);
    break;
  }
  return spec;
}

std::vector<ColumnSpec> parse_column_specs(std::string_view list) {
  std::vector<ColumnSpec> specs;
  for (std::string& text : split_column_list(list)) {
    ColumnSpec spec = parse_typed_column(std::move(text));
    const bool descending = take_suffix(spec.column, "desc");
    if (descending || take_suffix(spec.column, "asc")) {
      spec.whole_name.clear();
      if (spec.type == CellType::kUntyped) spec = parse_typed_column(spec.column);
    }
    spec.descending = descending;
    specs.push_back(std::move(spec));
  }
  return specs;
}

Names columns_of(const std::vector<ColumnSpec>& specs) {
  Names names;
  for (const ColumnSpec& spec : specs) names.push_back(spec.column);
  return names;
}

Names whole_names_of(const std::vector<ColumnSpec>& specs) {
  Names names;
  for (const ColumnSpec& spec : specs) names.push_back(spec.whole_name);
  return names;
}

}  // namespace common
