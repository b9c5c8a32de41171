#include "common/table/TableHead.hpp"

#include <algorithm>
#include <tuple>

#include "common/table/Field.hpp"
#include "common/table/RowParser.hpp"
#include "common/text/Ascii.hpp"

namespace common {
namespace {

constexpr std::size_t kSampleRows = 2 * kHeaderSearchRows;

/// One separator's reading of the sample, and how well it fits.
struct Candidate {
  TableHead head;
  bool has_names = false;
  std::size_t agreeing_rows = 0;  ///< As wide as the header, if that is more than one column.
  std::size_t usual_rows = 0;     ///< Of the commonest width above one.
  bool only_in_numbers = false;   ///< A comma that stands between digits only.

  auto fit() const { return std::tuple(has_names, agreeing_rows, usual_rows, !only_in_numbers); }
  auto rank() const { return std::tuple(fit(), head.separator == '\t', head.names.size()); }
};

Names values_of(std::string_view row, char separator) {
  const TableFormat format{.separator = separator};
  RowParser parser(format, row, 1);
  parser.next();
  Buffer scratch;
  Names values;
  for (const std::string_view field : parser.fields()) {
    values.emplace_back(value_of(field, scratch));
  }
  return values;
}

std::vector<TableHead::Row> rows_of(std::string_view sample, bool whole, char separator) {
  const TableFormat format{.separator = separator};
  RowParser parser(format, sample, 1);
  std::vector<TableHead::Row> rows;
  try {
    while (rows.size() < kSampleRows && parser.next()) {
      const auto begin = static_cast<std::size_t>(parser.row().data() - sample.data());
      const std::size_t end = begin + parser.row().size();
      if (whole || end < sample.size()) rows.push_back({begin, end, parser.fields().size()});
    }
  } catch (const InputError&) {
    // The sample ends inside quotes, or the row is bad and its real reading will say so.
  }
  return rows;
}

bool commas_only_between_digits(std::string_view text) {
  for (std::size_t at = text.find(','); at < text.size(); at = text.find(',', at + 1)) {
    if (at == 0 || at + 1 == text.size() || !is_digit(text[at - 1]) || !is_digit(text[at + 1])) {
      return false;
    }
  }
  return true;
}

Candidate try_separator(std::string_view sample, bool whole, char separator, const Names& wanted) {
  Candidate candidate{.head = {.separator = separator, .rows = rows_of(sample, whole, separator)}};
  TableHead& head = candidate.head;
  if (head.rows.empty()) return candidate;
  const auto values_at = [&](std::size_t i) {
    return values_of(sample.substr(0, head.rows[i].end).substr(head.rows[i].begin), separator);
  };
  const auto rows_as_wide_as = [&](std::size_t i) -> std::size_t {
    if (head.rows[i].width == 1) return 0;
    return static_cast<std::size_t>(
        std::count_if(head.rows.begin() + static_cast<std::ptrdiff_t>(i), head.rows.end(),
                      [&](const TableHead::Row& row) { return row.width == head.rows[i].width; }));
  };

  std::size_t first_usual = 0;
  for (std::size_t i = 0; i < std::min(head.rows.size(), kHeaderSearchRows); ++i) {
    if (rows_as_wide_as(i) > rows_as_wide_as(first_usual)) first_usual = i;
    if (candidate.has_names) continue;
    const Names values = values_at(i);
    head.first = i;
    candidate.has_names = std::none_of(wanted.begin(), wanted.end(), [&](const std::string& name) {
      return columns_named(values, name).empty();
    });
  }
  if (!candidate.has_names) head.first = first_usual;
  const auto filled_in = [&](std::size_t i) {
    return head.rows[i].width - static_cast<std::size_t>(std::ranges::count(values_at(i), ""));
  };
  // A table whose first column has no name, as pandas writes it, is not a title.
  if (head.rows[head.first].width > 1 &&
      filled_in(head.first) == (values_at(head.first)[0].empty() ? 0U : 1U)) {
    std::size_t fuller = head.first + 1;
    while (fuller < head.rows.size() && filled_in(fuller) <= 1) ++fuller;
    if (fuller < head.rows.size()) head.below_title = fuller;
  }
  if (!candidate.has_names) head.first = head.below_title.value_or(head.first);
  head.names = values_at(head.first);
  const auto is_filled = [&](std::size_t i) {
    return head.rows[i].width == head.names.size() && filled_in(i) == head.names.size();
  };
  const bool exact = std::all_of(wanted.begin(), wanted.end(), [&](const std::string& name) {
    return std::count(head.names.begin(), head.names.end(), name) > 0;
  });
  head.may_be_data = head.first > 0 && (!exact || (head.first > 1 && head.names.size() > 1));
  for (std::size_t i = 0; i < head.first; ++i) head.may_be_data = head.may_be_data && is_filled(i);
  candidate.agreeing_rows = rows_as_wide_as(head.first);
  // A header of one column is a title if most rows below it split alike, unless it was named.
  const bool is_named = candidate.has_names && !wanted.empty();
  if (!is_named && 2 * rows_as_wide_as(first_usual) > head.rows.size()) {
    candidate.usual_rows = rows_as_wide_as(first_usual);
  }
  candidate.only_in_numbers = separator == ',' && candidate.agreeing_rows > 0 &&
                              commas_only_between_digits(sample.substr(0, head.rows.back().end));
  return candidate;
}

}  // namespace

TableHead read_table_head(std::string_view sample, bool whole, std::string_view separators,
                          const Names& wanted_names) {
  std::vector<Candidate> candidates;
  for (const char separator : separators) {
    candidates.push_back(try_separator(sample, whole, separator, wanted_names));
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.rank() > b.rank(); });
  Candidate& best = candidates[0];
  if (candidates.size() > 1 && best.agreeing_rows > 0 && candidates[1].fit() == best.fit()) {
    best.head.rival = candidates[1].head.separator;
  }
  return std::move(best.head);
}

}  // namespace common
