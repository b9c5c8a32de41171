#pragma once

namespace common {

/// What a cell that was read by one convention, such as the decimal point or the day first, says
/// about its column.
enum class Evidence {
  kNone,     ///< The other convention gives the same value: `12`, `2024-01-31`.
  kOneWay,   ///< The other gives none: `1.5`, `31/01/2024`.
  kTwoWays,  ///< The other gives another: `1.234`, `01/02/2024`.
};

}  // namespace common
