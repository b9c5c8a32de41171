#include "common/table/detect/Titles.hpp"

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
  return (sample.has_gap(rows[i - 1], rows[i]) && !sample.has_gap(rows[i], rows[i + 1])) ||
         (sample.is_spaced(rows[i - 1]) && !sample.is_spaced(rows[i]));
}

/// Whether the first `singles` rows, which have one value each, are titles of the table below them.
bool are_single_value_titles(const Sample& sample, SampleRows rows, std::size_t singles,
                             bool is_above_header, const TableOptions& options,
                             std::size_t least_columns) {
  const SampleRows table = rows.subspan(singles);
  const char separator = sample.dialect().separator;
  const bool is_phrase = sample.count_words(rows[0]) > 1;
  if (rows[0].width() > 1 && table[0].fits(rows[0])) {
    // A spreadsheet pads a title, but a header too may lack names.
    const std::string_view gap =
        sample.text().substr(0, table[0].begin).substr(rows[singles - 1].end);
    return (is_above_header && (is_phrase || rows[0].width() > 2 || rows[0].filled() == 0)) ||
           gap.find(separator) != std::string_view::npos;
  }
  if (is_above_header || is_set_off(sample, rows, singles)) return true;
  // Else it may be a single column, some of whose values hold the separator.
  if (sample.is_spaced(table[0]) || count_fitting(table) < table.size()) return false;
  return least_columns > 1 || (table.size() > singles && (options.separator || separator == '\t' ||
                                                          (is_phrase && table[0].width() > 2)));
}

}  // namespace

Titles find_titles(const Sample& sample, SampleRows rows, const TableOptions& options,
                   std::size_t least_columns) {
  const auto looks_like_header = [&](std::size_t i) {
    return heads_numbers(rows[i], rows.subspan(std::min(i + options.header_rows, rows.size())));
  };
  const std::size_t searched = std::min(rows.size(), kHeaderSearchRows);
  std::size_t singles = 0;  // Rows at the top that have a single value.
  while (singles < searched && rows[singles].has_single_value()) ++singles;

  // First, titles with several values, such as `Sales, 2024`. Row `i` would be the header.
  Titles titles;
  for (std::size_t i = singles + 1; i < searched && !options.ragged; ++i) {
    const SampleRows above = rows.first(i).subspan(singles);
    if (count_fitting(above) > 3) break;  // The table has begun.
    if (!starts_table(rows.subspan(i))) continue;
    // The two signs of a header: what stands above it, and what stands below.
    const int signs = is_set_off(sample, rows, i) + looks_like_header(i);
    const auto could_head = [&](const SampleRow& row) { return rows[i].fits(row); };
    if (signs > 0 && std::none_of(above.begin(), above.end(), could_head)) return {i};
    // A line that fits takes both signs, and must be no list of names: "Sales, 2024".
    const bool may_be_title =
        sample.is_aligned() || (above[0].cells[0] == SampleRow::kText && above[0].has_number());
    if (signs == 2 && above.size() == 1 && may_be_title) return {i};
    if (signs == 2) titles.suspected = i;
  }
  // Then titles that all have a single value.
  if (singles > 0 && singles < searched && starts_table(rows.subspan(singles)) &&
      are_single_value_titles(sample, rows, singles, looks_like_header(singles), options,
                              least_columns)) {
    return {singles};
  }
  return titles;
}

}  // namespace common
