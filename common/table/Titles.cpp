#include "common/table/Titles.hpp"

#include <algorithm>

namespace common {
namespace {

/// Whether the first of `rows` could be the header of the others.
bool starts_table(SampleRows rows) {
  const std::size_t fitting = count_fitting(rows);
  return fitting > 1 && 2 * fitting > rows.size() && rows[0].cells[0] != SampleRow::kNumber;
}

/// The line end, blank lines and empty rows above row `i`.
std::string_view gap_above(const Sample& sample, SampleRows rows, std::size_t i) {
  return sample.text().substr(0, rows[i].begin).substr(rows[i - 1].end);
}

/// Whether a blank line comes before row `i` but not after it, or the row above is prose, such as
/// "Sales, 2024".
bool is_set_off(const Sample& sample, SampleRows rows, std::size_t i) {
  const auto is_below_blank = [&](std::size_t row) {
    const std::string_view gap = gap_above(sample, rows, row);
    return gap.size() > line_end_at(gap).size();
  };
  return (is_below_blank(i) && !is_below_blank(i + 1)) ||
         (sample.is_spaced(rows[i - 1]) && !sample.is_spaced(rows[i]));
}

/// Of the wordiest cell of `row`, a leading `#` aside.
std::size_t count_words(const Sample& sample, const SampleRow& row) {
  std::ptrdiff_t spaces = 0;
  for (const std::string& value : sample.values_of(row)) {
    const std::string_view words = trimmed(std::string_view(value).substr(value.starts_with('#')));
    spaces = std::max(spaces, std::count(words.begin(), words.end(), ' '));
  }
  return static_cast<std::size_t>(spaces) + 1;
}

/// Whether the first `lone` rows, which have one value each, are titles of the table below them.
bool are_lone_titles(const Sample& sample, SampleRows rows, std::size_t lone, bool is_above_header,
                     const TableOptions& options) {
  const SampleRows table = rows.subspan(lone);
  const char separator = sample.dialect().separator;
  const bool is_phrase = count_words(sample, rows[0]) > 1;
  if (rows[0].width() > 1 && table[0].fits(rows[0])) {
    // A spreadsheet pads a title, but a header too may lack names.
    return (is_above_header && (is_phrase || rows[0].width() > 2 || rows[0].filled() == 0)) ||
           gap_above(sample, rows, lone).find(separator) != std::string_view::npos;
  }
  if (is_above_header || is_set_off(sample, rows, lone)) return true;
  // Else it may be a single column, some of whose values hold the separator.
  if (sample.is_spaced(table[0]) || count_fitting(table) < table.size()) return false;
  return options.least_columns > 1 ||
         (table.size() > lone &&
          (options.separator || separator == '\t' || (is_phrase && table[0].width() > 2)));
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

Titles find_titles(const Sample& sample, SampleRows rows, const TableOptions& options) {
  const auto looks_like_header = [&](std::size_t i) {
    return heads_numbers(rows[i], rows.subspan(std::min(i + options.header_rows, rows.size())));
  };
  const std::size_t searched = std::min(rows.size(), kHeaderSearchRows);
  std::size_t lone = 0;
  while (lone < searched && rows[lone].is_lone()) ++lone;

  Titles titles;
  for (std::size_t i = lone + 1; i < searched && !options.ragged; ++i) {
    const SampleRows above = rows.first(i).subspan(lone);
    if (count_fitting(above) > 3) break;  // The table has begun.
    if (!starts_table(rows.subspan(i))) continue;
    const int signs = is_set_off(sample, rows, i) + looks_like_header(i);
    const auto could_head = [&](const SampleRow& row) { return rows[i].fits(row); };
    if (signs > 0 && std::none_of(above.begin(), above.end(), could_head)) return {i};
    // A line that fits takes both signs, and must be no list of names: "Sales, 2024".
    const bool may_be_title =
        sample.is_aligned() || (above[0].cells[0] == SampleRow::kText && above[0].has_number());
    if (signs == 2 && above.size() == 1 && may_be_title) return {i};
    if (signs == 2) titles.suspected = i;
  }
  if (lone > 0 && lone < searched && starts_table(rows.subspan(lone)) &&
      are_lone_titles(sample, rows, lone, looks_like_header(lone), options)) {
    return {lone};
  }
  return titles;
}

bool is_remark(const Sample& sample, const SampleRow& line) {
  const std::string_view text = sample.text_of(line);
  if (text.size() == 1) return line.begin > 0;
  return std::string_view(" \t#-=*!").find(text[1]) != std::string_view::npos &&
         (text[1] != sample.dialect().separator || sample.is_aligned());
}

HashLine judge_hash_line(const Sample& sample, SampleRows rows, std::size_t body,
                         const TableOptions& options) {
  const SampleRow& line = rows[0];
  const SampleRows near = rows.first(std::min(rows.size(), 2 * kHeaderSearchRows));
  const bool is_heading = heads_numbers(line, near.subspan(1));
  if (is_heading && !options.no_header) return HashLine::kRow;

  const bool is_marked = is_remark(sample, line);
  const SampleRow& row = rows[std::min(body, rows.size() - 1)];
  const bool is_below_comment = line.begin > 0;
  // Names above a row with a number are the likelier header.
  if (is_marked && !is_below_comment && !options.no_header && row.has_number() &&
      count_words(sample, line) <= 2) {
    return HashLine::kLikelyRow;
  }
  // Any words fit a single column, or columns between spaces.
  if (line.width() == 1 || sample.is_aligned()) {
    const auto is_sentence = [&](const SampleRow& any) { return count_words(sample, any) > 2; };
    return is_marked || (is_sentence(line) && !is_sentence(row)) ? HashLine::kComment
                                                                 : HashLine::kRow;
  }

  // Otherwise it takes two signs out of four.
  const bool is_prose =
      (sample.is_spaced(line) && !sample.is_spaced(row)) ||
      (is_marked && sample.values_of(line)[0].find_first_of(":=") != std::string::npos);
  const bool is_out_of_place =
      options.no_header
          ? is_heading
          : heads_numbers(row, rows.subspan(std::min(body + options.header_rows, rows.size())));
  const int signs = is_marked + is_below_comment + is_prose + is_out_of_place;
  if (signs < 2) return is_marked ? HashLine::kLikelyRow : HashLine::kRow;
  // A word such as "absent" in a column of numbers is too little against a line of short names.
  const bool rests_on_a_word = signs == 2 && is_out_of_place && !is_below_comment &&
                               count_words(sample, line) <= 2 &&
                               !(options.no_header && row.cells[0] == SampleRow::kNumber);
  if (!rests_on_a_word) return HashLine::kComment;
  return is_marked ? HashLine::kEither : HashLine::kLikelyRow;
}

}  // namespace common
