#include "ghj/tables/keys/TableKeys.hpp"

#include <utility>

#include "common/cells/Folding.hpp"
#include "common/table/parse/Missing.hpp"

namespace ghj::tables {

TableKeys::TableKeys(common::TableReader& table, std::vector<common::ColumnSpec> specs,
                     const KeyOptions& options)
    : table_(table), options_(options), columns_(table, std::move(specs), options.cells) {
  for (std::size_t i = 0; i < columns_.size(); ++i) is_typed_ |= !columns_[i].is_text();
  // The empty value, which has any first byte, is never ordinary.
  special_sizes_.fill(is_typed_ ? ~std::uint64_t{0} : 1);
  for (const std::string_view word : common::kMissingWords) mark_special(word);

  common::Buffer folded;
  common::Buffer respaced;
  for (std::string_view word : options.cells.nulls) {
    if (options.trim) word = common::with_plain_spaces(word, respaced);
    folded.clear();
    options.ignore_case ? void(common::append_folded(folded, word)) : folded.append(word);
    mark_special(nulls_.emplace_back(folded.view()));
  }
}

void TableKeys::watch_for_header_of(const TableKeys& other) {
  // A name that the user has found in both tables is surely a header.
  const std::string& column = columns_[0].column;
  const bool is_shared_name = column == other.columns_[0].column && !common::column_number(column);
  if (other.table_.header().empty() || is_shared_name) return;
  for (const std::size_t position : other.table_.keys()) {
    const std::string_view name = other.table_.header()[position];
    const std::string_view value = options_.trim ? common::trimmed_of_spaces(name) : name;
    mark_special(value);
    other_header_.append(value) += kKeyPartSeparator;
  }
  other_header_.pop_back();
}

void TableKeys::mark_special(std::string_view value) {
  if (value.empty()) return;
  const auto first = static_cast<unsigned char>(value[0]);
  const std::uint64_t size_bit = std::uint64_t{1} << std::min(value.size(), kLongSize);
  special_sizes_[first] |= size_bit;
  if (common::is_letter(value[0])) special_sizes_[first ^ 0x20U] |= size_bit;
}

void TableKeys::number_rows(Numbering numbering) {
  numbering_ = numbering;
  if (numbering == Numbering::kByLine) special_sizes_.fill(~std::uint64_t{0});
}

std::string describe_key(std::string_view spelling) {
  std::vector<std::string_view> parts;
  split_key(spelling, parts);
  std::string text;
  for (const std::string_view part : parts)
    text += (text.empty() ? "" : ", ") + common::quote(part);
  return text;
}

}  // namespace ghj::tables
