#include "common/cells/CellDate.hpp"
#include "common/cells/CellSize.hpp"
#include "common/cells/Folding.hpp"
#include "common/cells/KeyColumns.hpp"
#include "common/cells/NaturalKey.hpp"
#include "common/table/parse/Field.hpp"
#include "common/table/parse/MalformedRow.hpp"
#include "common/table/parse/Missing.hpp"

namespace common {
namespace {

std::uint64_t current(const KeyColumns::Inference& inference) {
  return __atomic_load_n(&inference.value, __ATOMIC_ACQUIRE);
}

void store_inference(KeyColumns::Inference& inference, const KeyColumns::Inference& shown) {
  inference.cell = shown.cell;
  inference.file = shown.file;
  inference.line = shown.line;
  __atomic_store_n(&inference.value, shown.value, __ATOMIC_RELEASE);
}

std::uint64_t unit_of(const CellDate& /*date*/) { return 0; }
std::uint64_t unit_of(const CellNumber& number) {
  std::uint64_t bytes = 0;
  for (const char c : number.unit) bytes = bytes << 8 | static_cast<unsigned char>(c);
  return bytes;
}

/// Takes the commonest numbers: digits, with a minus or not, and with `mark` among them or not.
/// `mark` is 0 while it is not known.
[[gnu::always_inline]] inline bool append_plain_number(Buffer& key, std::string_view cell,
                                                       char mark) {
  Decimal number;
  number.negative = take(cell, '-');
  number.whole = take_padded_digits(cell);
  if (mark != 0 && take(cell, mark)) number.fraction = take_padded_digits(cell);
  if (!cell.empty() || number.whole.empty()) return false;
  append_decimal_key(key, number);
  return true;
}

/// Whether `cell` could be a spreadsheet's count of days, from 1927 to 2173.
bool looks_like_serial_date(std::string_view cell) {
  cell = trimmed_of_spaces(cell);
  if (take_digits(cell).size() != 5) return false;
  if (take(cell, '.') || take(cell, ',')) take_digits(cell);
  return cell.empty();
}

std::string_view noun_for(const ColumnSpec& column) {
  return column.is_date()                 ? "a valid date"
         : column.type == CellType::kTime ? "a time such as 9:30 AM or 100:05:00"
         : column.type == CellType::kSize ? "a size such as 512, 1.5G or 20 MB"
                                          : "a number";
}

/// For a `cell` that is not of its type: the likeliest reason, by the row that it is in.
std::string advice_for(std::string_view cell, const RowParser& row, const TableFormat& format) {
  const auto says_total = [&](std::string_view field) { return starts_like_totals(field, format); };
  if (std::ranges::any_of(row.fields(), says_total)) {
    if (std::string advice = advice_on_footer(row.text_below(), format); !advice.empty())
      return advice;
  }
  if (is_in_single_quotes(cell) && format.quote != '\'') return std::string(kSingleQuoteAdvice);
  // The list of --null has commas between its words.
  std::string advice = cell.find(',') == cell.npos ? "; --null names a word for no value" : "";
  if (format.header_rows == 1 && row.line() == format.first_row_line)
    advice += "; --header-rows 2 sets units aside";
  return advice;
}

}  // namespace

std::uint64_t CellEncoder::so_far(const Inference& inference) {
  if (current(inference) == 0) turn_.wait();
  return current(inference);
}

bool CellEncoder::agrees(Inference& inference, std::uint64_t value, std::string_view cell,
                         const RowParser& row) {
  if (so_far(inference) == 0) {
    store_inference(inference, {value, quote(cell), columns_.table_.format().name, row.line()});
  }
  return current(inference) == value;
}

template <typename Convention, typename Read>
[[gnu::noinline]] CellEncoder::Outcome CellEncoder::encode_either(Buffer& key, Column& column,
                                                                  std::string_view cell,
                                                                  const RowParser& row,
                                                                  Convention usual,
                                                                  Convention other, Read read) {
  if (is_missing(trimmed_of_spaces(cell))) return Outcome::kMissing;
  const auto known = static_cast<Convention>(current(column.convention));
  Convention convention = known == Convention::kUnknown ? usual : known;
  auto value = read(convention);
  if (!value && other != usual) value = read(convention = convention == usual ? other : usual);
  if (!value) return Outcome::kUnreadable;

  Ambiguity ambiguity = value->ambiguity;
  // Where a comma is never the decimal mark, `1.234` is unambiguous, but `1,234` is not.
  if (ambiguity == Ambiguity::kAmbiguous && other == usual && cell.find(',') == cell.npos) {
    ambiguity = Ambiguity::kUnambiguous;
  }
  if (ambiguity == Ambiguity::kAmbiguous) {
    const auto shown = static_cast<Convention>(so_far(column.convention));
    if (shown == Convention::kUnknown) return Outcome::kAmbiguous;
    if (shown != convention) value = read(shown);
    if (!value) return Outcome::kOtherConvention;
  } else if (ambiguity == Ambiguity::kUnambiguous && !column.is_declared &&
             !agrees(column.convention, static_cast<std::uint64_t>(convention), cell, row)) {
    return Outcome::kOtherConvention;
  }
  const std::uint64_t unit = unit_of(*value);
  if (unit != 0 && !agrees(column.unit, unit, cell, row)) return Outcome::kOtherUnit;
  append_value_key(key, *value);
  return Outcome::kKey;
}

std::optional<CellNumber> CellEncoder::read_numeric(const Column& column, std::string_view cell,
                                                    DecimalMark mark) {
  return column.spec.type == CellType::kSize ? read_cell_size(cell, mark, digits_)
                                             : read_cell_number(cell, mark, digits_);
}

CellEncoder::Outcome CellEncoder::encode(Buffer& key, Column& column, std::string_view cell,
                                         const RowParser& row) {
  const Names& nulls = columns_.options_.nulls;
  if (!nulls.empty() && is_listed(nulls, cell)) return Outcome::kMissing;
  const std::uint64_t known = current(column.convention);

  if (column.spec.is_numeric()) {
    if (append_plain_number(key, cell, static_cast<char>(known))) return Outcome::kKey;
    const auto read = [&](DecimalMark mark) { return read_numeric(column, cell, mark); };
    // Most others show nothing new: any convention or unit that they have is known.
    const auto number = read(known == 0 ? DecimalMark::kPoint : static_cast<DecimalMark>(known));
    if (number && (number->unit.empty() || unit_of(*number) == current(column.unit)) &&
        (known != 0 || number->ambiguity == Ambiguity::kNeutral)) {
      append_value_key(key, *number);
      return Outcome::kKey;
    }
    const bool has_choice = columns_.allows_decimal_comma_;
    return encode_either(key, column, cell, row, DecimalMark::kPoint,
                         has_choice ? DecimalMark::kComma : DecimalMark::kPoint, read);
  }
  if (column.spec.is_date()) {
    // A date that reads in its column's known order has nothing more to show.
    const auto order = static_cast<DayOrder>(known);
    std::optional<CellDate> date = read_fixed_day(cell, order);
    if (!date && order != DayOrder::kUnknown) date = read_cell_date(cell, order);
    if (date) {
      append_value_key(key, *date);
      return Outcome::kKey;
    }
    // A date that contradicts the declared order is refused: the others may be misread too.
    const DayOrder usual = column.is_declared ? order : DayOrder::kDayFirst;
    return encode_either(key, column, cell, row, usual,
                         column.is_declared ? usual : DayOrder::kMonthFirst,
                         [&](DayOrder tried) { return read_cell_date(cell, tried); });
  }
  if (is_missing(trimmed_of_spaces(cell))) return Outcome::kMissing;
  if (column.spec.type == CellType::kTime) {
    const std::optional<CellTime> time = read_cell_time(cell);
    if (!time) return Outcome::kUnreadable;
    append_value_key(key, *time);
  } else {
    append_natural_key(key, cell);
  }
  return Outcome::kKey;
}

bool CellEncoder::next_readable_row(RowParser& rows) {
  while (rows.next()) {
    if (has_readable_keys(rows)) return true;
    rows.set_aside();
  }
  return false;
}

bool CellEncoder::has_readable_keys(const RowParser& row) {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (columns_[i].is_text()) continue;
    const std::string_view cell = value_of(row.field(columns_.table_.keys()[i]), trial_value_);
    trial_key_.clear();
    if (encode(trial_key_, columns_.columns_[i], cell, row) == Outcome::kUnreadable) return false;
  }
  return true;
}

void CellEncoder::retry_or_refuse(Outcome outcome, Buffer& key, Column& column,
                                  std::string_view cell, const RowParser& row) {
  // A column that has shown no decimal mark follows another that showed one in an earlier cell.
  const auto is_earlier = [&](const Column& other) {
    const Inference& inference = other.convention;
    return inference.file != columns_.table_.format().name || inference.line < row.line() ||
           (inference.line == row.line() && &other < &column);
  };
  for (const Column& other : columns_.columns_) {
    if (outcome == Outcome::kAmbiguous && column.spec.is_numeric() && other.spec.is_numeric() &&
        so_far(other.convention) != 0 && is_earlier(other)) {
      store_inference(column.convention, other.convention);
      outcome = encode(key, column, cell, row);
    }
  }
  if (outcome == Outcome::kKey) return;
  const std::string cause = quote(cell) + " in column " + quote(column.spec.column) +
                            cause_of(outcome, column, cell, row);
  throw outcome == Outcome::kUnreadable ? row.bad_row(cause) : row.error(cause);
}

std::string CellEncoder::cause_of(Outcome outcome, const Column& column, std::string_view cell,
                                  const RowParser& row) {
  const auto origin = [&](const Inference& inference) {
    return inference.cell + " on line " + std::to_string(inference.line) +
           (inference.file == columns_.table_.format().name ? "" : " of " + inference.file);
  };
  const bool is_number = column.spec.is_numeric();
  const std::string choices = is_number ? "--decimal-comma or --decimal-point" : ":dmy or :mdy";
  if (outcome == Outcome::kOtherUnit) return " has another unit than " + origin(column.unit);
  if (outcome == Outcome::kAmbiguous) {
    return (is_number ? " has either a decimal or a thousands mark" : " reads as two dates") +
           ("; say which with " + choices);
  }
  if (outcome == Outcome::kOtherConvention) {
    return " and " + origin(column.convention) +
           (is_number ? " have different decimal marks; choose one with " + choices
                      : " put day and month in different orders, so neither " +
                            std::string(":dmy nor :mdy reads both"));
  }
  if (is_number && read_numeric(column, cell, DecimalMark::kComma)) {
    return " is a number only with --decimal-comma";
  }
  if (column.spec.is_date() && looks_like_serial_date(cell)) {
    return " is not a valid date; it may be a spreadsheet's serial date, which :num orders";
  }
  if (column.spec.type == CellType::kDayFirst && read_cell_date(cell, DayOrder::kMonthFirst)) {
    return " is a date as :mdy, but not as :dmy";
  }
  if (column.spec.type == CellType::kMonthFirst && read_cell_date(cell, DayOrder::kDayFirst)) {
    return " is a date as :dmy, but not as :mdy";
  }
  return " is not " + std::string(noun_for(column.spec)) +
         (advice_for(cell, row, columns_.table_.format()) +
          "; without :" + std::string(type_name(column.spec.type)) + " the column is text");
}

}  // namespace common
