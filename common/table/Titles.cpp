#include "common/table/Titles.hpp"

#include <algorithm>

namespace common {
namespace {

/// Whether the first of `rows` could be the header of the others.
bool starts_table(SampleRows rows) {
  const std::size_t fitting = count_fitting(rows);
  return fitting > 1 && 2 * fitting > rows.size() && rows[0].cells[0] != SampleRow::kNumber;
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
  // By a blank line, or because the row above is prose: "Sales, 2024".
  const auto is_set_off = [&](std::size_t i) {
    const std::string_view gap = sample.text().substr(0, rows[i].begin).substr(rows[i - 1].end);
    return gap.size() > line_end_at(gap).size() ||
           (sample.is_spaced(rows[i - 1]) && !sample.is_spaced(rows[i]));
  };
  std::size_t lone = 0;
  while (lone < rows.size() && rows[lone].is_lone()) ++lone;

  // A title that holds the separator takes two signs, out of three.
  for (std::size_t i = lone + 1; i < rows.size() && !options.ragged; ++i) {
    const SampleRows above = rows.first(i).subspan(lone);
    const bool is_new_width = std::none_of(above.begin(), above.end(), [&](const SampleRow& row) {
      return !row.is_lone() && rows[i].fits(row);
    });
    if (starts_table(rows.subspan(i)) && is_new_width + is_set_off(i) + looks_like_header(i) >= 2) {
      return i;
    }
    if (count_fitting(rows.first(i + 1).subspan(lone)) > 3) break;  // The table has begun.
  }

  if (lone == 0 || !starts_table(rows.subspan(lone))) return 0;
  if (looks_like_header(lone) || is_set_off(lone)) return lone;
  // These could be a column of "Smith, John", and a header whose second column has no name.
  if (rows[0].width() == 1) return sample.is_spaced(rows[lone]) ? 0 : lone;
  return rows[0].width() > 2 || sample.text_of(rows[0]).find(' ') != std::string_view::npos ? lone
                                                                                            : 0;
}

}  // namespace common
