#include "common/table/parse/HeaderMatcher.hpp"

#include <algorithm>
#include <utility>

#include "common/table/parse/Field.hpp"
#include "common/table/parse/RowParser.hpp"

namespace common {
namespace {

/// The values of `row`, without empty ones at the end. None if it is malformed.
std::vector<std::string> filled_values(std::string_view row, const Dialect& dialect) {
  const TableFormat format = loose_format(dialect);
  std::vector<std::string> values;
  Buffer scratch;
  if (RowParser parser(format, row, 1); parser.next_in_sample()) {
    for (const std::string_view field : parser.fields())
      values.emplace_back(value_of(field, scratch));
  }
  while (!values.empty() && values.back().empty()) values.pop_back();
  return values;
}

/// The start of `name` that no quoting or escaping changes.
std::string literal_prefix(const std::string& name, const Dialect& dialect) {
  return {name.begin(),
          std::ranges::find_if(name, [&](char c) { return dialect.is_escapable(c); })};
}

}  // namespace

HeaderMatcher::HeaderMatcher(std::string_view header, Dialect dialect)
    : dialect_(std::move(dialect)) {
  dialect_.comment.clear();
  names_ = filled_values(header, dialect_);
  if (names_.empty()) return;
  needle_ = literal_prefix(names_.back(), dialect_);
  if (dialect_.spacing == Dialect::Spacing::kAligned) {
    plain_ = pattern_of("");  // A row may start with any number of spaces.
    return;
  }
  const char quote = dialect_.quote.value_or('"');
  std::string plain = literal_prefix(names_[0], dialect_);
  std::string quoted = quote + plain;
  if (plain == names_[0]) {
    plain += dialect_.separator;
    quoted += quote;
  }
  // Values often start like their column's name, as `customer_7` does, but seldom end like it.
  constexpr std::size_t kWordBytes = sizeof(std::uint64_t);
  offset_ = std::clamp(plain.size(), kWordBytes, kPaddingBytes) - kWordBytes;
  plain_ = pattern_of(plain);
  quoted_ = pattern_of(quoted);
}

HeaderMatcher::Pattern HeaderMatcher::pattern_of(std::string spelling) const {
  std::string mask(spelling.size(), '\xFF');
  for (std::string* bytes : {&mask, &spelling}) bytes->resize(offset_ + sizeof(std::uint64_t));
  return {load<std::uint64_t>(&mask[offset_]), load<std::uint64_t>(&spelling[offset_])};
}

bool HeaderMatcher::matches_any(std::string_view window, std::span<const std::uint16_t> ends,
                                std::size_t columns) const {
  // Rows of numbers, which are the shortest, lack the letters of a name altogether.
  if (names_.empty() || window.find(needle_.substr(0, 1)) == std::string_view::npos) return false;
  // Most others are ruled out by their last byte, which is the cheapest to find.
  const char unquoted_end = names_.size() == columns ? names_.back().back() : dialect_.separator;
  for (std::size_t last = columns - 1; last < ends.size(); last += columns) {
    const char* end = window.data() + ends[last];
    if (end[-1] != unquoted_end && end[-1] != '"') continue;
    const char* start = window.data() + (last < columns ? 0 : ends[last - columns] + 1);
    if (matches({start + (*start == '\n'), end})) return true;
  }
  return false;
}

bool HeaderMatcher::has_names(std::string_view row) const {
  if (names_.empty() || row.find(needle_) == std::string_view::npos) return false;
  if (row.starts_with(kByteOrderMark)) row.remove_prefix(kByteOrderMark.size());
  return filled_values(row, dialect_) == names_;
}

}  // namespace common
