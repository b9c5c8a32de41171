#include "common/table/detect/DialectSearch.hpp"

#include <algorithm>
#include <tuple>

namespace common {
namespace {

/// One separator's reading of the sample, and how well it fits.
struct Candidate {
  DialectSearch found;
  bool only_in_numbers = false;  ///< A comma that stands between digits only.

  /// A tie in this gets a note; `rank` then prefers a tab, and more columns.
  auto fit() const {
    return std::tuple(found.has_names, found.agreeing_rows, found.usual_rows, !only_in_numbers);
  }
  auto rank() const {
    return std::tuple(fit(), found.dialect.separator == '\t', found.names.size());
  }
};

bool commas_only_between_digits(std::string_view text) {
  for (std::size_t at = text.find(','); at < text.size(); at = text.find(',', at + 1)) {
    if (at == 0 || at + 1 == text.size() || !is_digit(text[at - 1]) || !is_digit(text[at + 1])) {
      return false;
    }
  }
  return true;
}

/// Whether `text` has `separator`, but only inside what another would take for quoted fields.
bool is_only_in_quotes(std::string_view text, char separator, Dialect dialect) {
  if (text.find(separator) == std::string_view::npos) return false;
  dialect.separator = ',';
  dialect.spacing = Dialect::Spacing::kAfterSeparator;
  FieldTracker tracker(dialect);
  return std::none_of(text.begin(), text.end(), [&](char c) {
    const bool may_separate = kUsualSeparators.find(c) != std::string_view::npos;
    return tracker.step(may_separate ? ',' : c) == FieldTracker::Role::kSeparator && c == separator;
  });
}

DialectSearch read_in(const Sample& sample, const TableOptions& options,
                      const WantedColumns& wanted) {
  return {search_for_header(sample, options, wanted), sample.dialect()};
}

/// A space after the separator is part of it if the header always has one, or else every row.
DialectSearch read_with_spacing(std::string_view text, bool whole, const Dialect& dialect,
                                const TableOptions& options, const WantedColumns& wanted) {
  if (dialect.spacing == Dialect::Spacing::kNone &&
      text.find(std::string{dialect.separator, ' '}) != std::string_view::npos) {
    Dialect spaced = dialect;
    spaced.spacing = Dialect::Spacing::kAfterSeparator;
    const Sample sample(text, whole, spaced);
    DialectSearch found = read_in(sample, options, wanted);
    if (!found.rows.empty() &&
        std::all_of(found.rows.begin(),
                    options.no_header ? found.rows.end() : found.rows.begin() + 1,
                    [&](const SampleRow& row) { return sample.is_spaced(row); })) {
      return found;
    }
  }
  return read_in({text, whole, dialect}, options, wanted);
}

/// A dialect in which the last rows of `text` have several columns, as below very many titles.
std::optional<Dialect> dialect_of_later_rows(std::string_view text, bool whole, Dialect dialect) {
  constexpr std::size_t kMostRows = 2000;
  const auto splits_last_rows = [&] {
    const std::vector<SampleRow> rows = Sample(text, whole, dialect).rows(0, kMostRows, 0);
    const std::size_t count = std::clamp<std::size_t>(rows.size() / 4, 2, kHeaderSearchRows);
    return rows.size() >= count && count_fitting(SampleRows(rows).last(count)) == count;
  };
  for (const char separator : kUsualSeparators) {
    dialect.separator = separator;
    if (splits_last_rows() && !is_only_in_quotes(text, separator, dialect)) return dialect;
  }
  dialect.separator = ' ';
  dialect.spacing = Dialect::Spacing::kAligned;
  if (text.find("  ") != std::string_view::npos && splits_last_rows()) return dialect;
  return std::nullopt;
}

}  // namespace

DialectSearch search_for_dialect(std::string_view sample, bool whole, const TableOptions& options,
                                 const WantedColumns& wanted) {
  Dialect dialect{options.separator.value_or(','), options.quote, options.escape, options.spacing,
                  options.comment.value_or("")};
  if (options.separator) return read_with_spacing(sample, whole, dialect, options, wanted);

  const std::string_view body = sample.substr(end_of_top_comments(sample, options));
  std::vector<Candidate> candidates;
  for (const char separator : kUsualSeparators) {
    if (separator == dialect.quote || separator == dialect.escape) continue;
    dialect.separator = separator;
    Candidate candidate{read_with_spacing(sample, whole, dialect, options, wanted)};
    DialectSearch& found = candidate.found;
    if (found.agreeing_rows + found.usual_rows > 0 && is_only_in_quotes(body, separator, dialect)) {
      found.agreeing_rows = found.usual_rows = 0;
      found.has_names = false;
    }
    candidate.only_in_numbers =
        separator == ',' && found.agreeing_rows > 0 &&
        commas_only_between_digits(
            sample.substr(0, found.rows.back().end).substr(found.rows[0].begin));
    candidates.push_back(std::move(candidate));
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.rank() > b.rank(); });
  DialectSearch& best = candidates[0].found;
  if (best.agreeing_rows > 0 && candidates[1].fit() == candidates[0].fit()) {
    best.tied_separator = candidates[1].found.dialect.separator;
  }
  if (best.names.size() == 1 && wanted.named.empty() && best.usual_rows == 0) {
    best.later_dialect = dialect_of_later_rows(body, whole, dialect);
  }
  return std::move(best);
}

}  // namespace common
