#include "common/table/parse/MalformedRow.hpp"

#include <algorithm>
#include <initializer_list>

#include "common/table/parse/JsonLines.hpp"
#include "common/table/parse/RowParser.hpp"
#include "common/text/TextDecoder.hpp"

namespace common {
namespace {

constexpr std::string_view kEscapeAdvice =
    R"(; if a backslash escapes its quotes, give --escape '\')";
constexpr std::string_view kNoQuoteAdvice = "; if its quotes are just text, give --quote none";

/// How a row reads in some dialect.
struct Trial {
  std::size_t fields = 1;
  bool has_quotes = false;
  bool has_stray_quote = false;  ///< It never closes, or text follows it.

  bool fits(std::size_t columns) const { return fields == columns && !has_stray_quote; }
};

/// Reads `row` in `dialect` as `change` leaves it.
template <typename Change>
Trial try_dialect(std::string_view row, Dialect dialect, const Change& change) {
  change(dialect);
  FieldTracker tracker(dialect);
  Trial trial;
  for (const char c : dialect.spacing == Dialect::Spacing::kAligned ? trimmed(row) : row) {
    const bool follows_quote = tracker.after_closing_quote();
    const FieldTracker::Role role = tracker.step(c);
    trial.fields += role == FieldTracker::Role::kSeparator;
    trial.has_quotes |= tracker.in_quotes();
    trial.has_stray_quote |=
        follows_quote && role == FieldTracker::Role::kField && !tracker.in_quotes();
  }
  trial.has_stray_quote |= tracker.in_quotes();
  return trial;
}

void keep_dialect(Dialect& /*dialect*/) {}
void drop_quotes(Dialect& dialect) { dialect.quote.reset(); }
void add_backslash(Dialect& dialect) { dialect.escape = '\\'; }

/// The option for a dialect in which `row` has the right number of fields.
std::string advice_on_dialect(const MalformedRow& row, const TableFormat& format) {
  const auto with = [&](const auto& change) { return try_dialect(row.text, format, change); };
  if (!format.escape && with(add_backslash).fits(format.columns)) {
    return row.text.find("\\\"") != std::string_view::npos
               ? std::string(kEscapeAdvice)
               : R"(; if a backslash escapes its separators, give --escape '\')";
  }
  const Trial single = with([](Dialect& other) { other.quote = '\''; });
  if (single.has_quotes && single.fits(format.columns)) return std::string(kSingleQuoteAdvice);
  // Proper quotes around a comma, in one field of several, are surely meant as quotes.
  const bool may_be_text =
      row.count == 1 || format.separator == '\t' || with(keep_dialect).has_stray_quote;
  if (may_be_text && with(drop_quotes).fits(format.columns)) return std::string(kNoQuoteAdvice);
  const auto add_space = [](Dialect& other) { other.spacing = Dialect::Spacing::kAfterSeparator; };
  if (format.spacing == Dialect::Spacing::kNone && with(add_space).fits(format.columns))
    return "; if a quote may follow a space, give -t " + quote(std::string{format.separator, ' '});
  return "";
}

std::string advice_on_separator(std::string_view row, const TableFormat& format) {
  if (format.columns == 1) return "";
  for (const char separator : kUsualSeparators) {
    const auto change = [=](Dialect& other) { other = {separator, other.quote, other.escape}; };
    const Trial trial = try_dialect(row, format, change);
    const std::string name = separator_name({separator});
    if (trial.fields > 1 && try_dialect(format.first_row, format, change).fits(trial.fields))
      return "; if the separator is " + name + ", give that with -t";
    if (trial.fits(format.columns))
      return "; it would fit with the separator " + name + ", but a table has only one";
  }
  return "";
}

/// Whether the first value in `text` starts with one of `words`, and not just with its letters.
bool starts_with_word(std::string_view text, const Dialect& dialect,
                      std::initializer_list<std::string_view> words) {
  const std::string marks = {' ', '\t', '*', dialect.separator, dialect.quote.value_or('"')};
  text.remove_prefix(std::min(text.find_first_not_of(marks), text.size()));
  return std::ranges::any_of(words, [&](std::string_view word) {
    return equal_ignoring_case(text.substr(0, word.size()), word) &&
           (text.size() == word.size() ||
            (marks + ":(").find(text[word.size()]) != std::string::npos);
  });
}

bool looks_like_footer(std::string_view row, const Dialect& dialect) {
  return starts_like_totals(row, dialect) || row.starts_with('(') ||
         starts_with_word(row, dialect, {"average", "mean", "source", "sources", "note", "notes"});
}

std::string advice_on_width(const MalformedRow& row, const TableFormat& format) {
  if (is_json_object(row.text)) return "; " + std::string(kJsonLinesAdvice);
  // Without a header, the first row has set the width, so it is the second that fails.
  const bool is_first = row.line == format.first_row_line + (format.header_rows == 0 ? 1 : 0);
  for (const std::string_view prefix : {"#", "//"}) {
    if (row.text.starts_with(prefix) && format.comment.empty())
      return "; if it is a comment, give --comment " + quote(prefix);
  }
  if (std::string advice = advice_on_dialect(row, format); !advice.empty()) return advice;
  if (std::string advice = advice_on_separator(row.text, format); !advice.empty()) return advice;

  const std::string footer = advice_on_footer(row.below, format);
  const bool is_footer = !footer.empty() && looks_like_footer(row.text, format);
  if (row.count < format.columns) {
    const std::string ragged = "; --ragged pads short rows";
    if (is_footer) return footer + ragged;
    if (is_first && format.header_rows == 1)
      return ragged + ", and --header-rows 2 takes it for units";
    return row.count == 1 && !is_digit(row.text[0]) ? ragged + footer : ragged;
  }
  const std::string separator =
      format.columns == 1 ? "; if the separator is wrong, -t sets it" : "";
  // A row that lacks the names of the keys cannot become the header.
  if (!format.has_named_keys &&
      (is_first || (format.columns == 1 && row.line <= format.lines_above + kHeaderSearchRows))) {
    return "; if the lines above it are titles, give --skip " +
           std::to_string(is_first ? format.lines_above + 1 : row.line - 1) + separator;
  }
  return is_footer ? footer : "; a value that holds the separator has to be in quotes" + separator;
}

}  // namespace

std::string_view line_around(std::string_view text, std::size_t offset) {
  const std::size_t begin = text.find_last_of("\r\n", offset) + 1;
  return text.substr(begin, text.find_first_of("\r\n", offset) - begin);
}

bool is_whole_row(std::string_view line, const TableFormat& format) {
  const auto fields_in = [&](std::string_view text) {
    return 1 + static_cast<std::size_t>(std::count(text.begin(), text.end(), format.separator));
  };
  const std::string_view filled = line.substr(0, line.find_last_not_of(format.separator) + 1);
  return fields_in(line) >= (format.ragged ? 2 : format.columns) &&
         fields_in(filled) <= format.columns;
}

std::size_t width_without_surplus(std::span<const std::string_view> fields, std::size_t columns) {
  std::size_t width = fields.size();
  while (width > columns && (trimmed(fields[width - 1]).empty() || fields[width - 1] == "\"\""))
    --width;
  return width;
}

bool starts_like_totals(std::string_view text, const Dialect& dialect) {
  return starts_with_word(text, dialect,
                          {"total", "totals", "grand total", "grand totals", "subtotal",
                           "sub-total", "sum", "summe", "gesamt", "totaal", "totale"});
}

bool looks_like_totals(std::string_view row, const Dialect& dialect) {
  if (starts_with_word(row, dialect, {"average", "source:", "sources:", "note:"})) return true;
  if (!starts_like_totals(row, dialect)) return false;
  const char separator = dialect.separator;
  if (row.starts_with(separator) || row.find(std::string(2, separator)) != row.npos) return true;
  // A name goes on with capitals, as `Total Recall` does.
  const std::string_view label = row.substr(0, row.find(separator));
  for (std::size_t at = label.find(' '); at < label.size(); at = label.find(' ', at + 1)) {
    const std::string_view word = label.substr(at + 1);
    const bool is_capitalised =
        word.size() > 1 && word[0] >= 'A' && word[0] <= 'Z' && word[1] >= 'a' && word[1] <= 'z';
    if (is_capitalised && !starts_like_totals(word, dialect) &&
        !starts_with_word(word, dialect,
                          {"amount", "cost", "costs", "count", "due", "expenses", "income",
                           "revenue", "sales"})) {
      return false;
    }
  }
  return std::ranges::any_of(row, is_digit);
}

bool is_in_single_quotes(std::string_view field) {
  field = trimmed(field);
  return take(field, '\'') && field.ends_with('\'');
}

std::string describe_malformed_row(const MalformedRow& row, const TableFormat& format) {
  return "the row has " + std::to_string(row.count) + (row.count == 1 ? " field" : " fields") +
         ", not " + std::to_string(format.columns) + " (separator: " + separator_name(format) +
         ")" + advice_on_width(row, format);
}

std::string advice_on_footer(const std::optional<std::string>& below, const TableFormat& format) {
  if (!below) return "";
  const TableFormat any_width = format_of_any_width(format);
  Buffer padded;
  padded.append(*below);
  std::size_t count = format.footer_rows + 1;
  for (RowParser rows(any_width, padded.view(), 1); rows.next_in_sample(); ++count) {
    const bool fits = width_without_surplus(rows.fields(), format.columns) == format.columns;
    if (fits && !looks_like_footer(rows.row(), format)) return "";
  }
  return "; --footer-rows " + std::to_string(count) + " takes it for a footer";
}

InputError row_too_long(const std::string& file, std::uint64_t line) {
  return {file, line, "the row is longer than the limit of " + std::string(kMaxRecordText)};
}

std::string advice_on_open_quote(std::string_view line, const TableFormat& format) {
  if (is_json_object(line)) return "; " + std::string(kJsonLinesAdvice);
  if (line.starts_with('#') && format.comment.empty())
    return "; if it is a comment, give --comment '#'";
  if (!format.escape && line.find("\\\"") != std::string_view::npos &&
      !try_dialect(line, format, add_backslash).has_stray_quote) {
    return std::string(kEscapeAdvice);
  }
  const std::size_t fields = try_dialect(line, format, drop_quotes).fields;
  const bool would_fit = format.columns == 0 || fields == format.columns ||
                         is_whole_row(line, format) || format.sets_bad_rows_aside ||
                         (fields > format.columns && format.last_column > 0);
  return would_fit ? std::string(kNoQuoteAdvice) : "";
}

}  // namespace common
