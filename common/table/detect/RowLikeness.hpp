#pragma once

#include "common/table/detect/Sample.hpp"

namespace common {

/// Whether `header` has numbers or dates wherever most rows `below` have them, as a row would.
/// Dates or several years over other numbers are names, as in `country,2023,2024` over `Peru,5,6`.
bool looks_like_row(const Sample& sample, const SampleRow& header, SampleRows below);

/// Whether `line` has a number or a date in a column where a row `below` has one too.
bool has_value_like_its_column(const Sample& sample, const SampleRow& line, SampleRows below);

}  // namespace common
