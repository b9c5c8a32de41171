#include "common/cells/CellDate.hpp"

#include <array>
#include <span>

#include "common/bytes/Ascii.hpp"
#include "common/cells/Folding.hpp"
#include "common/cells/KeyBytes.hpp"

namespace common {
namespace {

constexpr auto kMonthNames =
    std::to_array<std::string_view>({"January", "February", "March", "April", "May", "June", "July",
                                     "August", "September", "October", "November", "December"});
constexpr auto kWeekdayNames = std::to_array<std::string_view>(
    {"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"});

constexpr std::int64_t kDayMinutes = 24 * 60;

bool is_date_separator(char c) { return c == '-' || c == '/' || c == '.'; }

bool day_exists(int year, int month, int day) {
  if (day <= 28) return month >= 1 && month <= 12 && day >= 1;
  const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  const int days = month == 2 ? 28 + int{is_leap} : 30 + (month + month / 8) % 2;
  return month >= 1 && month <= 12 && day <= days;
}

/// Counts from March of the year -400, so that a leap day ends its year and no count is small.
std::int64_t day_number(int year, int month, int day) {
  const int years = year + 400 - int{month <= 2};
  const int months = (month + 9) % 12;
  return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day;
}

/// Reads a cell from left to right. A `take` leaves the text alone unless it finds what it wants;
/// after a `read` has failed, the cell is no date.
class DateParser {
 public:
  DateParser(std::string_view cell, DayOrder order) : text_(cell), order_(order) {}

  std::optional<CellDate> parse_date() {
    // A log's bracket may close in another column, after the time zone.
    if (take(text_, '[') && text_.ends_with(']')) text_.remove_suffix(1);
    if (take_name(kWeekdayNames) > 0) skip_punctuation();
    if (!read_day() || !day_exists(year_, month_, day_)) return std::nullopt;
    if (!text_.empty() && !(take_time_separator() && read_time())) return std::nullopt;
    if (!text_.empty()) return std::nullopt;
    date_.minute += day_number(year_, month_, day_) * kDayMinutes;
    return date_;
  }

  std::optional<CellTime> parse_time() {
    constexpr std::size_t kMostHourDigits = 9;
    const bool negative = take(text_, '-') || take_word("\u2212");
    const bool has_sign = negative || take(text_, '+');
    // Only a duration has a sign, and only a time of day ends in AM or PM.
    if (has_sign && !text_.empty() && !is_digit(text_.back())) return std::nullopt;
    int hour = 0;
    if (!read_number(1, kMostHourDigits, hour) || is_at_digit() || !read_after_hour(hour, 0) ||
        !text_.empty()) {
      return std::nullopt;
    }
    const bool is_leap_second = date_.minute == kDayMinutes - 1 && date_.second == 60;
    if (date_.second >= 60 && !is_leap_second) return std::nullopt;
    const bool is_zero = date_.minute == 0 && date_.second == 0 && date_.fraction.empty();
    return CellTime{negative && !is_zero, date_.minute, date_.second, date_.fraction};
  }

 private:
  bool is_at_digit() const { return !text_.empty() && is_digit(text_[0]); }
  std::size_t digits_ahead() const {
    std::string_view rest = text_;
    return take_digits(rest).size();
  }

  /// Takes up to `most` digits, and says whether there were `least`.
  bool read_number(std::size_t least, std::size_t most, int& value) {
    std::size_t count = 0;
    for (value = 0; count < most && is_at_digit(); ++count, text_.remove_prefix(1)) {
      value = 10 * value + (text_[0] - '0');
    }
    return count >= least;
  }

  bool take_word(std::string_view word) {
    const bool found = !text_.empty() && to_upper(text_[0]) == to_upper(word[0]) &&
                       equal_ignoring_case(text_.substr(0, word.size()), word);
    if (found) text_.remove_prefix(word.size());
    return found;
  }

  /// Takes one of `names`, or three or more of its first letters. Counts from 1; 0 for none.
  int take_name(std::span<const std::string_view> names) {
    std::size_t size = 0;
    while (size < text_.size() && is_letter(text_[size])) ++size;
    for (std::size_t i = 0; size >= 3 && i < names.size(); ++i) {
      if (size <= names[i].size() && take_word(names[i].substr(0, size))) {
        return static_cast<int>(i + 1);
      }
    }
    return 0;
  }

  bool take_spaces() {
    const std::size_t size = text_.size();
    text_ = trimmed_of_spaces(text_);
    return text_.size() < size;
  }

  /// The `-`, `/` or `.` that was taken, or 0.
  char take_separator() {
    if (text_.empty() || !is_date_separator(text_[0])) return 0;
    const char separator = text_[0];
    text_.remove_prefix(1);
    return separator;
  }

  /// What may stand beside a name. Returns whether there was any.
  bool skip_punctuation() {
    const std::size_t size = text_.size();
    take_separator();
    take(text_, ',');
    take_spaces();
    return text_.size() < size;
  }

  bool read_day_of_month() {
    if (!read_number(1, 2, day_) || is_at_digit()) return false;
    if (take_word("st") || take_word("nd") || take_word("rd") || take_word("th")) {
      take_word(" of");
    }
    return true;
  }

  /// Two digits mean 1969 to 2068, as in POSIX.
  bool read_year() {
    const std::size_t digits = digits_ahead();
    if (digits != 2 && digits != 4) return false;
    read_number(digits, digits, year_);
    if (digits == 2) year_ += year_ < 69 ? 2000 : 1900;
    return true;
  }

  bool read_day() {
    const std::size_t digits = digits_ahead();
    if (digits == 0) return read_from_month_name();
    if (digits <= 2) return read_from_small_number();
    read_number(4, 4, year_);
    if (digits == 4) return read_after_year();
    if (digits != 8 && digits != 12 && digits != 14) return false;
    return read_number(2, 2, month_) && read_number(2, 2, day_) && (digits == 8 || read_time());
  }

  /// `2024-01-31`, `2024 Jan 31`, or the month `2024-01`.
  bool read_after_year() {
    const char separator = take_separator();
    if (separator != 0 && is_at_digit()) {
      // `2024.1` is likelier a number.
      if (text_.size() == 2 && separator != '.') return read_number(2, 2, month_);
      return read_number(1, 2, month_) && take(text_, separator) && read_day_of_month();
    }
    take_spaces();
    month_ = take_name(kMonthNames);
    skip_punctuation();
    return text_.empty() || read_day_of_month();
  }

  /// `Jan 31, 2024`, the month `Jan 2024`, or `Jan 31 10:00:00 UTC 2024` as `date` prints it.
  bool read_from_month_name() {
    month_ = take_name(kMonthNames);
    skip_punctuation();
    if (digits_ahead() == 4) return read_year() && text_.empty();
    if (!read_day_of_month() || !skip_punctuation()) return false;
    if (digits_ahead() > 2 || !text_.substr(digits_ahead()).starts_with(':')) return read_year();
    if (!read_time()) return false;
    take_spaces();
    return digits_ahead() == 4 && read_year() && text_.empty();
  }

  /// `31 Jan 2024`, `31/01/2024` or `1/31/24`.
  bool read_from_small_number() {
    read_day_of_month();
    const char separator = take_separator();
    take_spaces();
    month_ = take_name(kMonthNames);
    if (month_ > 0) {
      skip_punctuation();
      return read_year();
    }
    if (separator == 0 || !read_number(1, 2, month_) || !take(text_, separator)) return false;
    take_spaces();
    const bool has_short_year = digits_ahead() == 2;
    if (!read_year()) return false;

    const bool may_start_with_year =
        separator == '-' && has_short_year && day_exists(2000 + day_, month_, year_ % 100);
    if (may_start_with_year || (day_ != month_ && day_ <= 12 && month_ <= 12)) {
      date_.ambiguity = Ambiguity::kAmbiguous;
    } else if (day_ != month_) {
      date_.ambiguity = Ambiguity::kUnambiguous;
    }
    if (order_ == DayOrder::kMonthFirst) std::swap(day_, month_);
    return true;
  }

  bool take_time_separator() {
    if (take_word("T") || take(text_, ':') || take(text_, '_')) return true;
    take(text_, ',');
    if (!take_spaces()) return false;
    take_word("at ");
    return true;
  }

  /// `10:00`, `10:00:00.5`, `100000` or `10 AM`, and an offset.
  bool read_time() {
    const std::size_t digits = digits_ahead();
    int hour = 0;
    if (!read_number(1, 2, hour) || (digits > 2 && digits != 4 && digits != 6)) return false;
    if (!read_after_hour(hour, digits)) return false;
    const bool ends_day =
        date_.minute == kDayMinutes && date_.second == 0 && date_.fraction.empty();
    return (date_.minute < kDayMinutes || ends_day) && date_.second <= 60 && read_offset();
  }

  /// The minutes, the seconds, and AM or PM. If the time starts with 4 or 6 `digits`, those are
  /// pairs without colons between them.
  bool read_after_hour(int hour, std::size_t digits) {
    int minute = 0;
    const bool has_minutes = digits > 2 || take(text_, ':');
    if (has_minutes && !read_number(2, 2, minute)) return false;
    if (digits == 6 || (has_minutes && take(text_, ':'))) {
      if (!read_number(2, 2, date_.second)) return false;
      if (take(text_, '.') || take(text_, ',')) {
        date_.fraction = take_digits(text_);
        if (date_.fraction.empty()) return false;
        while (date_.fraction.ends_with('0')) date_.fraction.remove_suffix(1);
      }
    }
    if (is_at_digit()) return false;

    take_spaces();
    const bool is_pm = take_word("PM") || take_word("P.M.");
    if (is_pm || take_word("AM") || take_word("A.M.")) {
      if (hour < 1 || hour > 12) return false;
      hour = hour % 12 + (is_pm ? 12 : 0);
      take_spaces();
    } else if (!has_minutes) {
      return false;
    }
    date_.minute = std::int64_t{60} * hour + minute;
    return minute < 60;
  }

  /// Nothing, `Z`, `UTC`, `+01`, `+0100`, `+01:00` or `GMT+1`.
  bool read_offset() {
    if (take_word("Z")) return true;
    if (!take_word("UTC")) take_word("GMT");
    const bool is_west = take(text_, '-') || take_word("\u2212");
    if (!is_west && !take(text_, '+')) return true;
    const std::size_t digits = digits_ahead();
    int hours = 0;
    int minutes = 0;
    if (!read_number(1, 2, hours)) return false;
    if ((digits > 2 || take(text_, ':')) && !read_number(2, 2, minutes)) return false;
    date_.minute += (is_west ? 1 : -1) * std::int64_t{60 * hours + minutes};
    return hours < 24 && minutes < 60 && !is_at_digit();
  }

  std::string_view text_;
  DayOrder order_;
  int year_ = 0;
  int month_ = 0;
  int day_ = 1;
  CellDate date_;
};

}  // namespace

[[gnu::flatten]] std::optional<CellDate> read_cell_date(std::string_view cell, DayOrder order) {
  return DateParser(trimmed_of_spaces(cell), order).parse_date();
}

std::optional<CellDate> read_fixed_day(std::string_view cell, DayOrder order) {
  if (cell.size() != 10) return std::nullopt;
  const auto has_separators_at = [cell](std::size_t first, std::size_t second) {
    return is_date_separator(cell[first]) && cell[second] == cell[first];
  };
  const auto read_at = [cell](std::size_t year_at, std::size_t month_at,
                              std::size_t day_at) -> std::optional<CellDate> {
    bool all_digits = true;
    const auto pair_at = [&](std::size_t at) {
      all_digits = all_digits && is_digit(cell[at]) && is_digit(cell[at + 1]);
      return 10 * (cell[at] - '0') + (cell[at + 1] - '0');
    };
    const int year = 100 * pair_at(year_at) + pair_at(year_at + 2);
    const int month = pair_at(month_at);
    const int day = pair_at(day_at);
    if (!all_digits || !day_exists(year, month, day)) return std::nullopt;
    return CellDate{.minute = day_number(year, month, day) * kDayMinutes};
  };
  if (has_separators_at(4, 7)) return read_at(0, 5, 8);
  if (order == DayOrder::kUnknown || !has_separators_at(2, 5)) return std::nullopt;
  return order == DayOrder::kDayFirst ? read_at(6, 3, 0) : read_at(6, 0, 3);
}

std::optional<CellTime> read_cell_time(std::string_view cell) {
  return DateParser(trimmed_of_spaces(cell), DayOrder::kUnknown).parse_time();
}

void append_value_key(Buffer& key, const CellDate& date) {
  append_big_endian(key, static_cast<std::uint64_t>(date.minute * 61 + date.second), 5);
  key.append(date.fraction);
  key.append('\0');
}

void append_value_key(Buffer& key, const CellTime& time) {
  // A negative time is the inverse of its positive, so this bit puts it before all of those.
  constexpr std::uint64_t kPositive = std::uint64_t{1} << 47;
  const std::size_t start = key.size();
  append_big_endian(key, kPositive | static_cast<std::uint64_t>(time.minute * 61 + time.second), 6);
  key.append(time.fraction);
  key.append('\0');
  if (time.negative) invert_key(key, start);
}

}  // namespace common
