#pragma once

#include <optional>
#include <string_view>

#include "common/cells/Ambiguity.hpp"
#include "common/cells/CellOptions.hpp"
#include "common/cells/DecimalKey.hpp"

// Numbers as they are written in the cells of a table.

namespace common {

struct CellNumber {
  Decimal value;
  bool infinite = false;  ///< Then only the sign of `value` counts.
  Ambiguity ambiguity = Ambiguity::kNeutral;
  std::string_view unit;  ///< A currency or `%`, of at most eight bytes; or empty.
};

/// Reads all of `cell`, such as `-1,234.5e6` or `(12 €)`, taking `mark` for the decimal mark.
/// Padding must follow `cell`. The result may point into `scratch`.
std::optional<CellNumber> read_cell_number(std::string_view cell, DecimalMark mark,
                                           Buffer& scratch);

[[gnu::always_inline]] inline void append_value_key(Buffer& key, const CellNumber& number) {
  if (number.infinite) [[unlikely]] {
    return append_infinity_key(key, number.value.negative);
  }
  append_decimal_key(key, number.value);
}

}  // namespace common
