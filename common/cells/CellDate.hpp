#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "common/cells/Ambiguity.hpp"
#include "common/system/Buffer.hpp"

// Dates and times as they are written in the cells of a table.

namespace common {

/// Which comes first in a date such as `01/02/2024`.
enum class DayOrder : char { kUnknown, kDayFirst, kMonthFirst };

/// A moment in the Gregorian calendar. One without an offset is taken to be in UTC, and one without
/// a time to be the start of its day.
struct CellDate {
  std::int64_t minute = 0;    ///< Since a day long before the year 0.
  int second = 0;             ///< 60 for a leap second.
  std::string_view fraction;  ///< Its digits, without trailing zeros.
  Ambiguity ambiguity = Ambiguity::kNeutral;
};

/// A duration, or a time of day as the duration since midnight.
struct CellTime {
  bool negative = false;
  std::int64_t minute = 0;
  int second = 0;
  std::string_view fraction;  ///< As in CellDate.
};

/// Reads all of `cell`, if it is a date that exists. docs/types.md lists the forms.
std::optional<CellDate> read_cell_date(std::string_view cell, DayOrder order);

/// The same, at a fraction of the cost, for just the forms whose digits have fixed places:
/// `2024-01-31` and, if `order` is known, `31.01.2024` or `01/31/2024`. It leaves `ambiguity`
/// unset.
std::optional<CellDate> read_fixed_day(std::string_view cell, DayOrder order);

/// Reads all of `cell`, such as `9:30 AM`, `13:15:02.5` or `-100:05`. The hours always come first.
std::optional<CellTime> read_cell_time(std::string_view cell);

/// The normalised keys (see KeyBytes.hpp). They start with neither 0x00 nor 0xFF.
void append_value_key(Buffer& key, const CellDate& date);
void append_value_key(Buffer& key, const CellTime& time);

}  // namespace common
