#pragma once

namespace common {

/// For a cell that was read by one convention, such as the decimal point or the day first: whether
/// it shows that its column follows that convention.
enum class Ambiguity {
  kNeutral,      ///< The other convention gives the same value: `12`, `2024-01-31`.
  kUnambiguous,  ///< The other gives none: `1.5`, `31/01/2024`.
  kAmbiguous,    ///< The other gives another: `1.234`, `01/02/2024`.
};

}  // namespace common
