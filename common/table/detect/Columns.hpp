#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/Error.hpp"

// How users name columns: by header text, exactly or else ignoring case, outer spaces and a `#`
// before the first name, or by number from 1. A header that is a number outranks that position.

namespace common {

using Names = std::vector<std::string>;

/// A table has no column, or several, by what the user has called it.
class UnknownColumn : public UsageError {
 public:
  using UsageError::UsageError;
};

/// Cuts "a,b" at its commas. A name in double quotes may hold commas. Throws UsageError.
Names split_column_list(std::string_view list);

/// The number that `column` is, if it is one.
std::optional<std::size_t> column_number(std::string_view column);

/// The positions in `header` that bear the name `column`.
std::vector<std::size_t> columns_named(const Names& header, std::string_view column);

/// The position of `column` in a table of `width` columns; `header` is empty if it has none.
/// Throws UnknownColumn, which lists the columns of `file`.
std::size_t find_column(const std::string& file, const Names& header, std::size_t width,
                        std::string_view column);

}  // namespace common
