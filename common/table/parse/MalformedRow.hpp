#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "common/Error.hpp"
#include "common/table/parse/TableFormat.hpp"

// Why a row is malformed, and which option would read it.

namespace common {

/// The line of `text` that holds the byte at `offset`, without its end.
std::string_view line_around(std::string_view text, std::size_t offset);

/// Whether `line` would be a row of the table if its quotes were text.
bool is_whole_row(std::string_view line, const TableFormat& format);

/// The error for `row`, on `line`, which has the wrong `count` of fields.
std::string describe_malformed_row(std::string_view row, std::size_t count, std::uint64_t line,
                                   const TableFormat& format);

InputError row_too_long(const std::string& file, std::uint64_t line);

/// For the `line` on which a quote opens that never closes.
std::string advice_on_open_quote(std::string_view line, const TableFormat& format);

}  // namespace common
