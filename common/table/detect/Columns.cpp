#include "common/table/detect/Columns.hpp"

#include <algorithm>
#include <charconv>

#include "common/bytes/Ascii.hpp"
#include "common/table/parse/MalformedRow.hpp"

namespace common {
namespace {

std::string list_columns(const Names& header, std::size_t width) {
  constexpr std::size_t kMostListed = 200;
  if (header.empty()) return "without a header, its columns are 1 to " + std::to_string(width);
  std::string list = "its columns are ";
  for (std::size_t i = 0; i < header.size(); ++i) {
    if (i == kMostListed) return list + ", ...";
    list.append(i == 0 ? "" : ", ").append(std::to_string(i + 1) + ' ' + quote(header[i]));
  }
  return list;
}

std::string advice_on_name(const Names& header, std::string_view column) {
  if (column.find(':') != std::string_view::npos) {
    return "; only a key has a type, which is :num, :date, :dmy, :mdy, :time, :size, :natural or "
           ":text";
  }
  if (std::ranges::count(header, std::string("'").append(column) + '\'') > 0)
    return std::string(kSingleQuoteAdvice);
  if (header.size() != 1 || header[0].find(column) == std::string::npos) return "";
  return header[0].find(' ') == std::string::npos
             ? "; -t sets the separator"
             : "; -t whitespace reads columns that are lined up with spaces";
}

}  // namespace

Names split_column_list(std::string_view list) {
  Names names(1);
  bool quoted = false;
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (quoted && list.substr(i).starts_with("\"\"")) {
      names.back() += list[i++];
    } else if (list[i] == '"' && (quoted || names.back().empty())) {
      quoted = !quoted;
    } else if (list[i] == ',' && !quoted) {
      names.emplace_back();
    } else {
      names.back() += list[i];
    }
  }
  if (quoted || std::count(names.begin(), names.end(), "") > 0) {
    throw UsageError(quote(list) + " is not a list of column names or numbers");
  }
  return names;
}

std::optional<std::size_t> column_number(std::string_view column) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(column.begin(), column.end(), number);
  if (error != std::errc() || end != column.end()) return std::nullopt;
  return number;
}

std::vector<std::size_t> columns_named(const Names& header, std::string_view column) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> loose;
  for (std::size_t i = 0; i < header.size(); ++i) {
    if (header[i] == column) exact.push_back(i);
    if (equal_ignoring_case(trimmed(header[i]), trimmed(column))) loose.push_back(i);
  }
  if (!exact.empty()) return exact;
  if (loose.empty() && !header.empty() && header[0].starts_with('#') &&
      equal_ignoring_case(trimmed(std::string_view(header[0]).substr(1)), trimmed(column))) {
    return {0};
  }
  return loose;
}

std::size_t find_column(const std::string& file, const Names& header, std::size_t width,
                        std::string_view column) {
  const std::vector<std::size_t> named = columns_named(header, column);
  if (named.size() == 1) return named[0];
  const std::size_t number = column_number(column).value_or(0);
  if (number >= 1 && number <= width) return number - 1;
  const std::string detail =
      quote(column) + "; " + list_columns(header, width) + advice_on_name(header, column);
  if (named.empty()) throw UnknownColumn(file + " has no column " + detail);
  throw UsageError(file + " has more than one column " + detail);
}

}  // namespace common
