#include "common/table/Titles.hpp"

#include <algorithm>

namespace common {
namespace {

/// Whether the first of `rows` could be the header of the others.
bool starts_table(SampleRows rows) {
  const std::size_t fitting = count_fitting(rows);
  return fitting > 1 && 2 * fitting > rows.size() && rows[0].cells[0] != SampleRow::kNumber;
}

/// Whether a blank line comes before row `i` but not after it, or the row above is prose, such as
/// "Sales, 2024".
bool is_set_off(const Sample& sample, SampleRows rows, std::size_t i) {
  const auto is_below_blank = [&](std::size_t row) {
    const std::string_view gap = sample.text().substr(0, rows[row].begin).substr(rows[row - 1].end);
    return gap.size() > line_end_at(gap).size();
  };
  return (is_below_blank(i) && !is_below_blank(i + 1)) ||
         (sample.is_spaced(rows[i - 1]) && !sample.is_spaced(rows[i]));
}

/// Whether no row `above` could be the header of `row`: each has another width, or is mostly empty
/// where `row` is full.
bool has_new_shape(const SampleRow& row, SampleRows above) {
  return std::all_of(above.begin(), above.end(), [&](const SampleRow& other) {
    return other.is_lone() || !row.fits(other) ||
           (row.filled() == other.width() && 2 * other.filled() <= other.width());
  });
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

std::size_t count_titles(const Sample& sample, SampleRows rows, const TableOptions& options) {
  const auto looks_like_header = [&](std::size_t i) {
    return heads_numbers(rows[i], rows.subspan(std::min(i + options.header_rows, rows.size())));
  };
  const std::size_t searched = std::min(rows.size(), kHeaderSearchRows);
  std::size_t lone = 0;
  while (lone < searched && rows[lone].is_lone()) ++lone;

  // A title with several values takes two signs out of three.
  for (std::size_t i = lone + 1; i < searched && !options.ragged; ++i) {
    const SampleRows above = rows.first(i).subspan(lone);
    if (count_fitting(above) > 3) break;  // The table has begun.
    if (starts_table(rows.subspan(i)) &&
        has_new_shape(rows[i], above) + is_set_off(sample, rows, i) + looks_like_header(i) >= 2) {
      return i;
    }
  }

  if (lone == 0 || lone == searched || !starts_table(rows.subspan(lone))) return 0;
  if (looks_like_header(lone) || is_set_off(sample, rows, lone)) return lone;
  // One name may head a column of "Smith, John", or two columns of which the second has none.
  const bool is_one_word = sample.text_of(rows[0]).find(' ') == std::string_view::npos;
  const bool may_be_header =
      rows[0].width() == 1 ? sample.is_spaced(rows[lone]) : rows[0].width() == 2 && is_one_word;
  return may_be_header ? 0 : lone;
}

}  // namespace common
