#pragma once

#include <span>

#include "common/table/Sample.hpp"
#include "common/table/TableFormat.hpp"

// Tells a header from titles and from data by its looks, for when no column is given by name.

namespace common {

using SampleRows = std::span<const SampleRow>;

/// How many of `rows` fit the first, which is one of them; 0 if that has a single column.
std::size_t count_fitting(SampleRows rows);

/// Whether `row` has only words, and one of them heads a column of numbers in `below`.
bool heads_numbers(const SampleRow& row, SampleRows below);

/// How many of `rows` are titles. In doubt, none.
std::size_t count_titles(const Sample& sample, SampleRows rows, const TableOptions& options);

}  // namespace common
