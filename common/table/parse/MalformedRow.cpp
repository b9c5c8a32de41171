#include "common/table/parse/MalformedRow.hpp"

#include <algorithm>

#include "common/text/TextDecoder.hpp"

namespace common {
namespace {

constexpr std::string_view kEscapeAdvice =
    R"(if a backslash escapes its quotes, give --escape '\')";
constexpr std::string_view kNoQuoteAdvice = "if its quotes are just text, give --quote none";

/// 0 if a quote stays open.
std::size_t count_fields(std::string_view row, const Dialect& dialect) {
  FieldTracker tracker(dialect);
  std::size_t count = 1;
  for (const char c : row) count += tracker.step(c) == FieldTracker::Role::kSeparator;
  return tracker.in_quotes() ? 0 : count;
}

/// The option for a dialect in which `row` has the right number of fields, or "".
std::string advice_on_dialect(std::string_view row, const TableFormat& format) {
  const auto fits_with = [&](const auto& change) {
    Dialect other = format;
    change(other);
    return count_fields(row, other) == format.columns;
  };
  if (!format.escape && fits_with([](Dialect& other) { other.escape = '\\'; })) {
    return row.find("\\\"") != std::string_view::npos
               ? std::string(kEscapeAdvice)
               : R"(if a backslash escapes its separators, give --escape '\')";
  }
  if (format.quote != '\'' && fits_with([](Dialect& other) { other.quote = '\''; }) &&
      row.find('\'') != std::string_view::npos) {
    return "if its fields are in single quotes, give --quote \"'\"";
  }
  if (fits_with([](Dialect& other) { other.quote.reset(); })) return std::string(kNoQuoteAdvice);
  if (format.spacing == Dialect::Spacing::kNone &&
      fits_with([](Dialect& other) { other.spacing = Dialect::Spacing::kAfterSeparator; })) {
    return "if a quote may follow a space, give -t " + quote(std::string{format.separator, ' '});
  }
  for (const char separator : kUsualSeparators) {
    if (format.columns > 1 && fits_with([=](Dialect& other) { other.separator = separator; })) {
      return "it would fit with the separator " + separator_name({separator}) +
             ", but a table has only one; -t sets it";
    }
  }
  return "";
}

bool looks_like_footer(std::string_view row) {
  take(row, '"');
  for (const std::string_view word : {"total", "grand total", "sum", "source", "note", "("}) {
    if (equal_ignoring_case(row.substr(0, word.size()), word)) return true;
  }
  return false;
}

std::string advice_on_width(std::string_view row, std::size_t count, std::uint64_t line,
                            const TableFormat& format) {
  // Without a header, the first row has set the width, so it is the second that fails.
  const bool is_first = line == format.first_row_line + (format.header_rows == 0 ? 1 : 0);
  for (const std::string_view prefix : {"#", "//"}) {
    if (row.starts_with(prefix) && format.comment.empty()) {
      return "if it is a comment, give --comment " + quote(prefix);
    }
  }
  if (std::string advice = advice_on_dialect(row, format); !advice.empty()) return advice;

  std::string footer = "--footer-rows N sets aside rows at the end";
  if (count < format.columns) {
    const std::string ragged = "--ragged pads short rows";
    if (looks_like_footer(row)) return footer + ", and " + ragged;
    if (is_first && format.header_rows == 1)
      return ragged + ", and --header-rows 2 takes it for units";
    return count == 1 && !is_digit(row[0]) ? ragged + ", and " + footer : ragged;
  }
  if (is_first || (format.columns == 1 && line <= format.lines_above + kHeaderSearchRows)) {
    return "if the lines above it are titles, give --skip " +
           std::to_string(is_first ? format.lines_above + 1 : line - 1) +
           "; if the separator is wrong, -t sets it";
  }
  if (looks_like_footer(row)) return footer;
  return "a value that holds the separator has to be in quotes; if the separator is wrong, -t sets "
         "it";
}

}  // namespace

std::string_view line_around(std::string_view text, std::size_t offset) {
  const std::size_t begin = text.find_last_of("\r\n", offset) + 1;
  return text.substr(begin, text.find_first_of("\r\n", offset) - begin);
}

bool is_whole_row(std::string_view line, const TableFormat& format) {
  const auto fields_in = [&](std::string_view text) {
    return 1 + static_cast<std::size_t>(std::count(text.begin(), text.end(), format.separator));
  };
  const std::string_view filled = line.substr(0, line.find_last_not_of(format.separator) + 1);
  return fields_in(line) >= (format.ragged ? 2 : format.columns) &&
         fields_in(filled) <= format.columns;
}

std::string describe_malformed_row(std::string_view row, std::size_t count, std::uint64_t line,
                                   const TableFormat& format) {
  return "the row has " + std::to_string(count) + (count == 1 ? " field" : " fields") + ", not " +
         std::to_string(format.columns) + " (separator: " + separator_name(format) + "); " +
         advice_on_width(row, count, line, format);
}

InputError row_too_long(const std::string& file, std::uint64_t line) {
  return {file, line, "the row is longer than the limit of " + std::string(kMaxRecordText)};
}

std::string advice_on_open_quote(std::string_view line, const TableFormat& format) {
  if (line.starts_with('#') && format.comment.empty())
    return "if it is a comment, give --comment '#'";
  const bool has_escape = !format.escape && line.find("\\\"") != std::string_view::npos;
  return std::string(has_escape ? kEscapeAdvice : kNoQuoteAdvice);
}

}  // namespace common
