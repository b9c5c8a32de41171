#include "common/table/HeaderSearch.hpp"

#include <algorithm>
#include <utility>

#include "common/table/Titles.hpp"
#include "common/text/ByteBlock.hpp"

namespace common {
namespace {

constexpr std::size_t kSampleRows = 2 * kHeaderSearchRows;

class HeaderSearcher {
 public:
  HeaderSearcher(const Sample& sample, const TableOptions& options,
                 const std::vector<WantedColumn>& wanted)
      : sample_(sample),
        options_(options),
        wanted_(wanted),
        body_(end_of_top_comments(sample.text(), options)),
        rows_(sample.rows(body_, kSampleRows, options.footer_rows)) {}

  HeaderSearch run() {
    found_.has_names = true;
    if (const std::optional<SampleRow> first =
            wanted_.empty() ? likely_comment() : named_comment()) {
      start_at_comment(*first);
    } else if (rows_.empty()) {
      return {};
    } else if (const std::optional<SampleRow> likely = likely_comment();
               likely && named_row() == rows_.size()) {
      start_at_comment(*likely);
      found_.has_names = false;
    } else {
      start_below_titles();
    }
    found_.names = sample_.values_of(rows_[0]);
    found_.has_row_names = has_row_names();
    found_.agreeing_rows = found_.has_row_names ? rows_.size() - 1 : count_fitting(rows_);
    for (const SampleRow& row : rows_) {
      found_.agreeing_rows += options_.ragged && row.width() > 1 && row.width() < rows_[0].width();
    }
    found_.rows = std::move(rows_);
    return std::move(found_);
  }

 private:
  bool has_names(const SampleRow& row) const {
    if (wanted_.empty()) return true;
    const Names values = sample_.values_of(row);
    return has_all([&](const std::string& name) { return !columns_named(values, name).empty(); });
  }

  template <typename Has>
  bool has_all(const Has& has) const {
    return std::all_of(wanted_.begin(), wanted_.end(), [&](const WantedColumn& names) {
      return std::any_of(names.begin(), names.end(), has);
    });
  }

  /// The last line before `end` that is not blank.
  std::optional<SampleRow> line_before(std::size_t end) const {
    const std::string_view text = sample_.text().substr(0, end);
    const std::size_t last = text.find_last_not_of(" \r\n");
    if (last == std::string_view::npos) return std::nullopt;
    return sample_.line_as_row(text.find_last_of("\r\n", last) + 1,
                               last + find_line_end(text.substr(last)));
  }

  /// `# text` and `##text` are hardly ever rows, while `#1042` and `#ff0000` often are.
  bool is_remark(const SampleRow& line) const {
    const std::string_view text = sample_.text_of(line);
    return options_.comment || line.cells.empty() || text.starts_with("# ") ||
           text.starts_with("##");
  }

  /// Whether the rows below the comments, or else the `last` of those, fit `line`.
  bool heads_table(const SampleRow& line, const SampleRow& last) const {
    return !line.cells.empty() && (rows_.empty() ? last : rows_[0]).fits(line);
  }

  /// The comment that is the header, since it has the names.
  std::optional<SampleRow> named_comment() const {
    const std::optional<SampleRow> last = line_before(body_);
    if (!last || (!rows_.empty() && has_names(rows_[0]))) return std::nullopt;
    // Every line fits a single column, so there the name must have its `#`.
    const bool may_be_single = wanted_[0][0].starts_with(top_comment_prefix(options_));
    std::size_t remarks = 0;
    for (auto line = last; line && remarks < kHeaderSearchRows; line = line_before(line->begin)) {
      const bool fits = heads_table(*line, *last);
      if (fits && (line->width() > 1 || may_be_single) && has_names(*line)) return line;
      remarks += !fits || is_remark(*line);
    }
    return std::nullopt;
  }

  /// The comment that by its looks is the header or, in a table without one, the first row.
  std::optional<SampleRow> likely_comment() const {
    const std::optional<SampleRow> last = line_before(body_);
    if (!last || !heads_table(*last, *last)) return std::nullopt;
    std::optional<SampleRow> first;  // Of the last lines, which could all be rows.
    for (auto line = last; line && heads_table(*line, *last) && !is_remark(*line);
         line = line_before(line->begin)) {
      first = line;
    }
    if (rows_.empty()) return first;
    const bool is_heading = heads_numbers(*last, rows_);
    if (options_.no_header) return last->width() > 1 && !is_heading ? first : std::nullopt;
    if (options_.comment || heads_numbers(rows_[0], SampleRows(rows_).subspan(1)))
      return std::nullopt;
    if (last->width() == 1) return is_heading ? first : std::nullopt;
    const bool is_prose = !first && sample_.is_spaced(*last) && !sample_.is_spaced(rows_[0]);
    return is_heading && !is_prose ? last : first;
  }

  /// The first row that has the names, or the number of rows.
  std::size_t named_row() const {
    for (std::size_t i = 0; i < std::min(rows_.size(), kHeaderSearchRows); ++i) {
      if (has_names(rows_[i])) return i;
    }
    return rows_.size();
  }

  void start_at_comment(const SampleRow& first) {
    const std::string_view text = sample_.text();
    std::size_t below = first.end;
    while (!options_.no_header && (below = text.find_first_not_of("\r\n", below)) < body_) {
      const std::size_t end = below + find_line_end(text.substr(below));
      const SampleRow line = sample_.line_as_row(below, end);
      if (line.fits(first) && !is_remark(line)) break;
      below = found_.rows_begin = end;
    }
    rows_ = sample_.rows(std::max(first.end, found_.rows_begin), kSampleRows, options_.footer_rows);
    rows_.insert(rows_.begin(), first);
  }

  void start_below_titles() {
    const SampleRows rows = rows_;
    const std::size_t searched = std::min(rows.size(), kHeaderSearchRows);
    std::size_t first = named_row();
    found_.has_names = first < rows.size();
    const bool is_named = found_.has_names && !wanted_.empty();

    // A header of one column is a title if most rows below it split alike, unless it was named.
    std::size_t usual = 0;
    for (std::size_t i = 0; i < searched; ++i) {
      if (count_fitting(rows.subspan(i)) > count_fitting(rows.subspan(usual))) usual = i;
    }
    if (!is_named && 2 * count_fitting(rows.subspan(usual)) > rows.size()) {
      found_.usual_rows = count_fitting(rows.subspan(usual));
    }

    if (!found_.has_names) {
      const std::size_t titles = count_titles(sample_, rows, options_);
      first = titles > 0 || has_row_names() ? titles : usual;
    } else if (is_named ? rows[first].is_lone() : may_guess_titles()) {
      const std::size_t titles = count_titles(sample_, rows, options_);
      if (titles > first && has_names(rows[titles])) first = titles;
    }
    found_.is_below_titles = first > 0;
    found_.may_be_data = is_named && may_be_data(first);
    if (rows[first].width() > 1 && rows[first].is_lone()) {
      const SampleRows below = rows.subspan(first);
      const auto fuller = std::find_if(below.begin(), below.end(),
                                       [](const SampleRow& row) { return row.filled() > 1; });
      if (fuller != below.end()) found_.fuller_row = fuller->begin;
    }
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(first));
  }

  /// The first of several header rows may have merged cells, and so look like a padded title.
  bool may_guess_titles() const {
    const bool is_padded = rows_[0].width() > 1 && rows_[0].filled() < rows_[0].width();
    return !options_.no_header && !options_.skip_lines && !(options_.header_rows > 1 && is_padded);
  }

  bool may_be_data(std::size_t first) const {
    const Names names = sample_.values_of(rows_[first]);
    const bool exact = has_all([&](const std::string& name) {
      return std::find(names.begin(), names.end(), name) != names.end();
    });
    const SampleRows above = SampleRows(rows_).first(first);
    return first > 0 && (!exact || (first > 1 && names.size() > 1)) &&
           std::all_of(above.begin(), above.end(), [&](const SampleRow& row) {
             return row.width() == names.size() && row.filled() == names.size();
           });
  }

  /// R writes no heading for the first column.
  bool has_row_names() const {
    if (options_.no_header || rows_.size() <= options_.header_rows) return false;
    const SampleRow& header = rows_[0];
    const SampleRows below = SampleRows(rows_).subspan(options_.header_rows);
    // Commas under a single name are more likely part of its values.
    const bool is_separator_sure = options_.separator || sample_.dialect().separator == '\t';
    if (header.width() == 1 && (wanted_.empty() || !is_separator_sure)) return false;
    // A single row is a pattern only if it starts with a name.
    if (below.size() == 1 && below[0].cells[0] != SampleRow::kText) return false;
    return std::all_of(below.begin(), below.end(),
                       [&](const SampleRow& row) { return row.width() == header.width() + 1; }) &&
           std::any_of(below.begin(), below.end(),
                       [&](const SampleRow& row) { return !row.fits(header); });
  }

  const Sample& sample_;
  const TableOptions& options_;
  const std::vector<WantedColumn>& wanted_;
  std::size_t body_;  ///< Where the comments at the top end.
  std::vector<SampleRow> rows_;
  HeaderSearch found_;
};

}  // namespace

std::size_t end_of_top_comments(std::string_view text, const TableOptions& options) {
  const std::string prefix = top_comment_prefix(options);
  std::size_t at = 0;
  while (!prefix.empty() && at < text.size()) {
    const std::string_view line = text.substr(at, find_line_end(text.substr(at)));
    if (!line.starts_with(prefix) && line.find_first_not_of(' ') != std::string_view::npos) break;
    at += line.size();
    at += line_end_at(text.substr(at)).size();
  }
  return at;
}

HeaderSearch search_for_header(const Sample& sample, const TableOptions& options,
                               const std::vector<WantedColumn>& wanted) {
  return HeaderSearcher(sample, options, wanted).run();
}

}  // namespace common
