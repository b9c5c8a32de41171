#pragma once

#include <optional>
#include <string_view>

#include "common/system/Buffer.hpp"
#include "extsort/files/keys/KeyEncoding.hpp"

// Numbers as the cells of a table spell them.

namespace extsort::files {

/// The byte before the fraction. The other one of the two may group thousands.
enum class DecimalMark : char { kUnknown = 0, kPoint = '.', kComma = ',' };

/// Whether `cell` stands for no value.
bool is_missing(std::string_view cell);

struct CellNumber {
  Decimal value;
  bool has_mark = false;  ///< A decimal or grouping mark, so that it shows a convention.
  bool has_one_mark_before_three_digits = false;  ///< As `1,234`: it could be either.
};

/// Reads all of `cell`, such as `-1,234.5e6`, taking `mark` for the decimal mark. Padding must
/// follow `cell`. The result may point into `scratch`.
std::optional<CellNumber> read_cell_number(std::string_view cell, DecimalMark mark,
                                           common::Buffer& scratch);

}  // namespace extsort::files
