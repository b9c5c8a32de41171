#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/Error.hpp"
#include "common/table/parse/TableFormat.hpp"

// Why a row is malformed, and which option would read it. An option is named only after it has been
// tried on the row. Each piece of advice starts with "; ", and is empty if there is none.

namespace common {

inline constexpr std::string_view kSingleQuoteAdvice =
    "; if its fields are in single quotes, give --quote \"'\"";

/// The line of `text` that holds the byte at `offset`, without its end.
std::string_view line_around(std::string_view text, std::size_t offset);

/// Whether `line` would be a row of the table if its quotes were text.
bool is_whole_row(std::string_view line, const TableFormat& format);

/// How many `fields` there are, less any empty ones at the end that are beyond `columns`.
std::size_t width_without_surplus(std::span<const std::string_view> fields, std::size_t columns);

/// Whether the first value in `text`, a row or a field, starts with a word such as "Total".
bool starts_like_totals(std::string_view text, const Dialect& dialect);

/// Whether a last `row` is more likely totals or a footnote than data: it starts so, and has an
/// empty cell, or else a number and no name.
bool looks_like_totals(std::string_view row, const Dialect& dialect);

bool is_in_single_quotes(std::string_view field);

struct MalformedRow {
  std::string_view text;
  std::size_t count = 0;  ///< Of its fields.
  std::uint64_t line = 0;
  std::optional<std::string> below;  ///< The rest of the table, if that is short.
};

/// The error for a row with the wrong number of fields.
std::string describe_malformed_row(const MalformedRow& row, const TableFormat& format);

/// For a row that looks like a footer, and has `below` below it. Empty if that has data.
std::string advice_on_footer(const std::optional<std::string>& below, const TableFormat& format);

InputError row_too_long(const std::string& file, std::uint64_t line);

/// For the `line` on which a quote opens that never closes.
std::string advice_on_open_quote(std::string_view line, const TableFormat& format);

}  // namespace common
