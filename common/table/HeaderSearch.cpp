#include "common/table/HeaderSearch.hpp"

#include <algorithm>
#include <utility>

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
    take_row_of_several_lines();
    if (const std::optional<SampleRow> first =
            wanted_.empty() ? likely_comment() : named_comment()) {
      start_at_comment(*first);
    } else if (rows_.empty()) {
      return {};
    } else if (const std::optional<SampleRow> likely =
                   named_row() == rows_.size() ? likely_comment() : std::nullopt) {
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
    SampleRow line = sample_.line_as_row(text.find_last_of("\r\n", last) + 1,
                                         last + find_line_end(text.substr(last)));
    // The `#` of `# k v` heads no column.
    if (sample_.is_aligned() && !rows_.empty() && line.width() == rows_[0].width() + 1 &&
        trimmed(sample_.text_of(line).substr(0, 2)) == "#") {
      line.cells.erase(0, 1);
    }
    return line;
  }

  /// The last `#` line may open a quoted field that the next line goes on with.
  void take_row_of_several_lines() {
    const std::optional<SampleRow> last = line_before(body_);
    if (!last || !last->cells.empty() || options_.comment) return;
    std::vector<SampleRow> rows = sample_.rows(last->begin, kSampleRows, options_.footer_rows);
    if (rows.empty() || count_fitting(rows) < rows.size()) return;
    body_ = last->begin;
    rows_ = std::move(rows);
  }

  /// Whether the rows below the comments, or else the `last` of those, fit `line`.
  bool heads_table(const SampleRow& line, const SampleRow& last) const {
    if (line.cells.empty()) return false;
    if ((rows_.empty() ? last : rows_[0]).fits(line)) return true;
    // The first row may be the odd one: a short one, or a single value that holds the separator.
    const auto fitting = static_cast<std::size_t>(std::count_if(
        rows_.begin(), rows_.end(), [&](const SampleRow& row) { return row.fits(line); }));
    if (!options_.ragged) return line.width() == 1 && fitting > 0 && 2 * fitting >= rows_.size();
    return fitting > 0 && rows_[0].width() < line.width();
  }

  /// The first comment that is the header, since it has the names.
  std::optional<SampleRow> named_comment() const {
    const std::optional<SampleRow> last = line_before(body_);
    // Every line fits a single column, so there the name must have its `#`.
    const bool may_be_single = wanted_[0][0].starts_with(top_comment_prefix(options_));
    std::optional<SampleRow> named;
    std::size_t misfits = 0;
    for (auto line = last; line && misfits < kHeaderSearchRows; line = line_before(line->begin)) {
      const bool fits = heads_table(*line, *last);
      if (!fits && named) break;
      if (fits && (line->width() > 1 || may_be_single) && has_names(*line)) named = line;
      misfits += !fits;
    }
    // A comment may quote the header below it.
    const bool is_quote = named && !rows_.empty() && has_names(rows_[0]) &&
                          (options_.comment || is_remark(sample_, *named) ||
                           sample_.text_of(*named).ends_with(sample_.text_of(rows_[0])));
    return is_quote ? std::nullopt : named;
  }

  /// The `#` line that by its looks is the header or, in a table without one, the first row.
  std::optional<SampleRow> likely_comment() {
    const std::optional<SampleRow> last = line_before(body_);
    // The table is still to come.
    if (last && rows_.empty() && !sample_.is_whole() && is_remark(sample_, *last))
      return std::nullopt;
    std::vector<SampleRow> rows;
    for (auto line = last; line && !options_.comment && heads_table(*line, *last);
         line = line_before(line->begin)) {
      rows.push_back(*line);
    }
    std::reverse(rows.begin(), rows.end());
    const std::size_t lines = rows.size();
    rows.insert(rows.end(), rows_.begin(), rows_.end());
    for (std::size_t i = 0; i < lines; ++i) {
      const HashLine kind =
          judge_hash_line(sample_, SampleRows(rows).subspan(i), lines - i, options_);
      if (kind == HashLine::kComment) continue;
      found_.first_line = kind;
      return rows[i];
    }
    return std::nullopt;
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
      const bool fits = line.fits(first) || (options_.ragged && line.width() < first.width());
      const bool is_comment =
          options_.comment || (sample_.is_aligned() && is_remark(sample_, line));
      // A line without cells opens a quote.
      if (!is_comment && (fits || (line.cells.empty() && !is_remark(sample_, line)))) break;
      below = found_.rows_begin = end;
    }
    rows_ = sample_.rows(std::max(first.end, found_.rows_begin), kSampleRows, options_.footer_rows);
    rows_.insert(rows_.begin(), first);
  }

  /// A first line of only separators may be a header without names.
  void restore_empty_header() {
    if (!wanted_.empty() || options_.no_header || options_.header_rows > 1 || body_ > 0 ||
        options_.skip_lines > 0U || rows_[0].begin == 0) {
      return;
    }
    const SampleRow line = sample_.line_as_row(0, find_line_end(sample_.text()));
    if (line.width() > 1 && rows_[0].fits(line)) rows_.insert(rows_.begin(), line);
  }

  void start_below_titles() {
    restore_empty_header();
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
      const std::size_t titles = find_titles(sample_, rows, options_).count;
      first = titles > 0 || has_row_names() ? titles : usual;
    } else if (is_named ? rows[first].is_lone() : may_guess_titles()) {
      const Titles titles = find_titles(sample_, rows, options_);
      if (titles.count > first && has_names(rows[titles.count])) first = titles.count;
      if (titles.suspected > 0) found_.other_header = rows[titles.suspected].begin;
    }
    found_.is_below_titles = first > 0 || rows[0].begin > body_;
    found_.may_be_data = is_named && may_be_data(first);
    if (rows[first].width() > 1 && rows[first].is_lone()) {
      const SampleRows below = rows.subspan(first);
      const auto fuller = std::find_if(below.begin(), below.end(),
                                       [](const SampleRow& row) { return row.filled() > 1; });
      if (fuller != below.end()) found_.other_header = fuller->begin;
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
