#include "common/table/detect/HeaderSearch.hpp"

#include <algorithm>
#include <utility>

#include "common/bytes/ByteBlock.hpp"
#include "common/table/detect/PossibleRow.hpp"
#include "common/table/detect/Titles.hpp"

namespace common {
namespace {

class HeaderSearcher {
 public:
  HeaderSearcher(const Sample& sample, const TableOptions& options, const WantedColumns& wanted)
      : sample_(sample),
        options_(options),
        wanted_(wanted.named),
        least_columns_(wanted.highest_number),
        comments_(sample, options) {}

  HeaderSearch run() {
    if (!start_among_comments()) {
      if (rows_.empty()) return {};
      start_below_titles();
    }
    found_.names = sample_.values_of(rows_[0]);
    found_.has_row_names = has_row_names();
    found_.agreeing_rows = found_.has_row_names ? rows_.size() - 1 : count_fitting(rows_);
    for (const SampleRow& row : rows_) {
      found_.agreeing_rows += options_.ragged && row.width() > 1 && row.width() < rows_[0].width();
    }
    const std::vector<SampleRow> comments = comments_.unmarked_lines_above(rows_[0]);
    found_.possible_row = find_possible_row(
        sample_, {comments, titles_, rows_, found_.has_row_names, evidence()}, options_);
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
    return std::all_of(wanted_.begin(), wanted_.end(), [&](const Names& names) {
      return std::any_of(names.begin(), names.end(), has);
    });
  }

  /// The first row that has the names.
  std::optional<std::size_t> named_row() const {
    for (std::size_t i = 0; i < std::min(rows_.size(), kHeaderSearchRows); ++i) {
      if (has_names(rows_[i])) return i;
    }
    return std::nullopt;
  }

  /// Returns whether the table's first line is a `#` line.
  bool start_among_comments() {
    if (!wanted_.empty()) {
      const auto is_header = [this](const SampleRow& row) { return has_names(row); };
      if (const std::optional<SampleRow> named = comments_.named_header(is_header, wanted_[0][0])) {
        found_.has_names = true;
        start_at_comment(*named);
        return true;
      }
      if (rows_.empty() || named_row()) return false;
    }
    const std::optional<TopComments::Guess> guess = comments_.likely_first_row();
    if (!guess) return false;
    found_.has_names = wanted_.empty();
    found_.first_line = guess->kind;
    start_at_comment(guess->line);
    return true;
  }

  void start_at_comment(const SampleRow& first) {
    if (!options_.no_header) found_.comments_end = comments_.end_of_comments_under(first);
    rows_ =
        sample_.rows(std::max(first.end, found_.comments_end), kSampleRows, options_.footer_rows);
    rows_.insert(rows_.begin(), first);
  }

  void start_below_titles() {
    restore_empty_header();
    const std::optional<std::size_t> named = named_row();
    const bool is_named = named && !wanted_.empty();
    found_.has_names = named.has_value();

    // A header of one column is a title if most rows below it split alike, unless it was named.
    const std::size_t usual = start_of_usual_rows();
    const std::size_t usual_rows = count_fitting(SampleRows(rows_).subspan(usual));
    if (!is_named && 2 * usual_rows > rows_.size()) found_.usual_rows = usual_rows;

    std::size_t first = named.value_or(usual);
    if (!named) {
      // The error that follows should list the columns of the likeliest header.
      const std::size_t titles = find_titles(sample_, rows_, options_, least_columns_).count;
      if (titles > 0 || has_row_names()) first = titles;
    } else if (is_named ? rows_[first].has_single_value() : may_guess_titles()) {
      // A title can be a name too: `Sales` above `Region,Sales`.
      const Titles titles = find_titles(sample_, rows_, options_, least_columns_);
      if (titles.count > first && has_names(rows_[titles.count])) first = titles.count;
      if (titles.suspected > 0) found_.other_header = rows_[titles.suspected].begin;
    }
    found_.is_below_titles = first > 0 || rows_[0].begin > comments_.end();
    const auto header = rows_.begin() + static_cast<std::ptrdiff_t>(first);
    titles_.assign(rows_.begin(), header);
    rows_.erase(rows_.begin(), header);
    suspect_padded_header();
  }

  /// A first line of only separators may be a header without names.
  void restore_empty_header() {
    if (!wanted_.empty() || options_.no_header || options_.header_rows > 1 || comments_.end() > 0 ||
        options_.skip_lines > 0U || rows_[0].begin == 0) {
      return;
    }
    const SampleRow line = sample_.line_as_row(0, find_line_end(sample_.text()));
    if (line.width() > 1 && rows_[0].fits(line)) rows_.insert(rows_.begin(), line);
  }

  /// The row that most rows below it fit.
  std::size_t start_of_usual_rows() const {
    const SampleRows rows = rows_;
    std::size_t usual = 0;
    for (std::size_t i = 1; i < std::min(rows.size(), kHeaderSearchRows); ++i) {
      if (count_fitting(rows.subspan(i)) > count_fitting(rows.subspan(usual))) usual = i;
    }
    return usual;
  }

  /// `Sales,,` may be a title that a spreadsheet has padded.
  void suspect_padded_header() {
    if (rows_[0].width() <= 1 || !rows_[0].has_single_value() || rows_[0].has_number()) return;
    const auto fuller = std::find_if(rows_.begin(), rows_.end(),
                                     [](const SampleRow& row) { return row.filled() > 1; });
    if (fuller != rows_.end()) found_.other_header = fuller->begin;
  }

  /// The first of several header rows may have merged cells, and so look like a padded title.
  bool may_guess_titles() const {
    const bool is_padded = rows_[0].width() > 1 && rows_[0].filled() < rows_[0].width();
    return !options_.no_header && !options_.skip_lines && !(options_.header_rows > 1 && is_padded);
  }

  TableStart::Evidence evidence() const {
    if (wanted_.empty()) return TableStart::Evidence::kLooks;
    const bool is_exact = has_all(
        [&](const std::string& name) { return std::ranges::count(found_.names, name) > 0; });
    return is_exact ? TableStart::Evidence::kExactNames : TableStart::Evidence::kSimilarNames;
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
  const std::vector<Names>& wanted_;
  std::size_t least_columns_;
  TopComments comments_;
  std::vector<SampleRow> rows_ = comments_.rows_below();  ///< In the end, from the header on.
  std::vector<SampleRow> titles_;
  HeaderSearch found_;
};

}  // namespace

HeaderSearch search_for_header(const Sample& sample, const TableOptions& options,
                               const WantedColumns& wanted) {
  return HeaderSearcher(sample, options, wanted).run();
}

}  // namespace common
