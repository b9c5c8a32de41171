#include "common/table/detect/Sample.hpp"

#include "common/table/parse/DialectEndFinder.hpp"
#include "common/table/parse/Field.hpp"
#include "common/table/parse/Missing.hpp"
#include "common/table/parse/RowParser.hpp"

namespace common {
namespace {

char kind_of(std::string_view value) {
  value = trimmed(value);
  if (value.empty()) return SampleRow::kEmpty;
  if (is_missing(value)) return SampleRow::kMissing;
  const bool is_number =
      value.find_first_not_of("0123456789+-.,:/%$eE ") == std::string_view::npos &&
      !is_letter(value[0]) && std::any_of(value.begin(), value.end(), is_digit);
  return is_number ? SampleRow::kNumber : SampleRow::kText;
}

/// Takes whatever it is given for a row.
TableFormat format_for_one_row(const Dialect& dialect) {
  TableFormat format = loose_format(dialect);
  format.comment.clear();
  format.keep_empty_rows = true;
  return format;
}

SampleRow summary_of(const RowParser& parser, std::string_view text, Buffer& scratch) {
  const auto begin = static_cast<std::size_t>(parser.row().data() - text.data());
  SampleRow row{begin, begin + parser.row().size()};
  for (const std::string_view field : parser.fields())
    row.cells += kind_of(value_of(field, scratch));
  return row;
}

}  // namespace

std::size_t count_fitting(SampleRows rows) {
  if (rows.empty() || rows[0].width() == 1) return 0;
  return static_cast<std::size_t>(std::count_if(
      rows.begin(), rows.end(), [&](const SampleRow& row) { return row.fits(rows[0]); }));
}

bool heads_numbers(const SampleRow& row, SampleRows below) {
  if (row.has_number()) return false;
  for (std::size_t column = 0; column < row.width(); ++column) {
    const auto has = [&](char kind) {
      return std::any_of(below.begin(), below.end(), [=](const SampleRow& other) {
        return column < other.width() && other.cells[column] == kind;
      });
    };
    if (row.cells[column] == SampleRow::kText && has(SampleRow::kNumber) &&
        !has(SampleRow::kText)) {
      return true;
    }
  }
  return false;
}

std::vector<SampleRow> Sample::rows(std::size_t from, std::size_t count,
                                    std::size_t footer_rows) const {
  TableFormat format = loose_format(dialect_);
  format.footer_rows = whole_ ? footer_rows : 0;
  const std::size_t footer = from + DialectEndFinder::footer_in(text_.substr(from), format);
  std::vector<SampleRow> rows;
  Buffer scratch;
  for (const bool keep_empty_rows : {false, true}) {
    format.keep_empty_rows = keep_empty_rows;
    try {
      for (RowParser parser(format, text_, 1, from); rows.size() < count && parser.next();) {
        SampleRow row = summary_of(parser, text_, scratch);
        if ((!whole_ && row.end == text_.size()) || (row.begin >= footer && !rows.empty())) break;
        rows.push_back(std::move(row));
      }
    } catch (const InputError&) {
      // The sample ends inside quotes, or the row is bad and its real reading will say so.
    }
    if (!rows.empty()) break;
  }
  return rows;
}

SampleRow Sample::line_as_row(std::size_t begin, std::size_t end) const {
  const TableFormat format = format_for_one_row(dialect_);
  RowParser parser(format, text_.substr(0, end), 1, begin);
  Buffer scratch;
  try {
    if (parser.next()) return summary_of(parser, text_, scratch);
  } catch (const InputError&) {
    // Prose may have quotes anywhere.
  }
  return {begin, end};
}

Names Sample::values_of(const SampleRow& row) const {
  const TableFormat format = format_for_one_row(dialect_);
  RowParser parser(format, text_of(row), 1);
  parser.next();
  Buffer scratch;
  Names values;
  for (const std::string_view field : parser.fields().last(row.width()))
    values.emplace_back(value_of(field, scratch));
  return values;
}

std::size_t Sample::count_words(const SampleRow& row) const {
  std::ptrdiff_t spaces = 0;
  for (const std::string& value : values_of(row)) {
    const std::string_view words = trimmed(std::string_view(value).substr(value.starts_with('#')));
    spaces = std::max(spaces, std::count(words.begin(), words.end(), ' '));
  }
  return static_cast<std::size_t>(spaces) + 1;
}

bool Sample::is_spaced(const SampleRow& row) const {
  if (dialect_.separator == '\t' || dialect_.separator == ' ') return false;
  const std::string_view text = text_of(row);
  FieldTracker tracker(dialect_);
  bool found = false;
  bool after_space = false;
  for (std::size_t at = 0; at + 1 < text.size(); ++at) {
    const FieldTracker::Role role = tracker.step(text[at]);
    if (role == FieldTracker::Role::kSeparator) {
      if (after_space || text[at + 1] != ' ') return false;
      found = true;
    }
    after_space = role == FieldTracker::Role::kField && text[at] == ' ';
  }
  return found;
}

}  // namespace common
