#include "common/table/detect/TopComments.hpp"

#include <algorithm>
#include <utility>

#include "common/bytes/ByteBlock.hpp"

namespace common {
namespace {

/// Whether a `#` line starts as comments do, with `# ` or `##`, and not as `#id` or `#1042`.
bool has_comment_marker(const Sample& sample, const SampleRow& line) {
  const std::string_view text = sample.text_of(line);
  if (text.size() == 1) return line.begin > 0;
  return std::string_view(" \t#-=*!").find(text[1]) != std::string_view::npos &&
         (text[1] != sample.dialect().separator || sample.is_aligned());
}

/// What `rows[0]` is, a `#` line that fits the others. Those from `body` on have no `#`.
LineKind classify_line(const Sample& sample, SampleRows rows, std::size_t body,
                       const TableOptions& options) {
  const SampleRow& line = rows[0];
  const SampleRow& row = rows[std::min(body, rows.size() - 1)];
  const bool is_heading =
      heads_numbers(line, rows.first(std::min(rows.size(), kSampleRows)).subspan(1));
  const bool is_marked = has_comment_marker(sample, line);
  const bool is_below_comment = line.begin > 0;
  const bool is_sentence = sample.count_words(line) > 2;

  // `# of orders` over 10 and 9.
  if (is_heading && !options.no_header) return LineKind::kRow;
  // `# Name, age` over a row with a number, which is no header itself.
  if (is_marked && !is_below_comment && !is_sentence && !options.no_header && row.has_number()) {
    return LineKind::kLikelyRow;
  }
  // Any words fit a single column, or columns between spaces, so one sign of a comment is enough.
  if (line.width() == 1 || sample.is_aligned()) {
    const bool is_comment = is_marked || (is_sentence && sample.count_words(row) <= 2);
    return is_comment ? LineKind::kComment : LineKind::kRow;
  }

  // Otherwise it takes two signs out of four.
  const bool is_prose =
      (sample.is_spaced(line) && !sample.is_spaced(row)) ||
      (is_marked && sample.values_of(line)[0].find_first_of(":=") != std::string::npos);
  // It would be a header in a table without one, or above the table's real header.
  const bool is_out_of_place =
      options.no_header
          ? is_heading
          : heads_numbers(row, rows.subspan(std::min(body + options.header_rows, rows.size())));
  const int signs = is_marked + is_below_comment + is_prose + is_out_of_place;
  if (signs < 2) return is_marked ? LineKind::kLikelyRow : LineKind::kRow;
  // `Bob,absent` over `Al,3` passes for a header, which is too little against `# Name,Score`.
  const bool has_weak_evidence = signs == 2 && is_out_of_place && !is_below_comment &&
                                 !is_sentence &&
                                 !(options.no_header && row.cells[0] == SampleRow::kNumber);
  if (!has_weak_evidence) return LineKind::kComment;
  return is_marked ? LineKind::kAmbiguous : LineKind::kLikelyRow;
}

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

TopComments::TopComments(const Sample& sample, const TableOptions& options)
    : sample_(sample),
      options_(options),
      end_(end_of_top_comments(sample.text(), options)),
      rows_(sample.rows(end_, kSampleRows, options.footer_rows)),
      last_(line_before(end_)) {
  take_row_of_several_lines();
}

std::optional<SampleRow> TopComments::line_before(std::size_t end) const {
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
void TopComments::take_row_of_several_lines() {
  if (!last_ || !last_->cells.empty() || options_.comment) return;
  std::vector<SampleRow> rows = sample_.rows(last_->begin, kSampleRows, options_.footer_rows);
  if (rows.empty() || count_fitting(rows) < rows.size()) return;
  end_ = last_->begin;
  rows_ = std::move(rows);
  last_ = line_before(end_);
}

/// If the table has nothing but `#` lines, the last of them stands for its rows.
bool TopComments::fits_table(const SampleRow& line) const {
  if (line.cells.empty()) return false;
  if (rows_.empty() ? last_ && last_->fits(line) : rows_[0].fits(line)) return true;
  // The first row may be the odd one: a short one, or a single value that holds the separator.
  const auto fitting = static_cast<std::size_t>(std::count_if(
      rows_.begin(), rows_.end(), [&](const SampleRow& row) { return row.fits(line); }));
  if (fitting == 0) return false;
  return options_.ragged ? rows_[0].width() < line.width()
                         : line.width() == 1 && 2 * fitting >= rows_.size();
}

std::optional<SampleRow> TopComments::named_header(
    const std::function<bool(const SampleRow&)>& has_names, std::string_view first_name) const {
  // Every line fits a single column, so there the name must have its `#`.
  const bool may_be_single = first_name.starts_with(top_comment_prefix(options_));
  std::optional<SampleRow> named;
  std::size_t mismatches = 0;
  for (auto line = last_; line && mismatches < kHeaderSearchRows; line = line_before(line->begin)) {
    const bool fits = fits_table(*line);
    if (!fits && named) break;
    if (fits && (line->width() > 1 || may_be_single) && has_names(*line)) named = line;
    mismatches += !fits;
  }
  // A comment may quote the header below it.
  const bool is_quote = named && !rows_.empty() && has_names(rows_[0]) &&
                        (options_.comment || has_comment_marker(sample_, *named) ||
                         sample_.text_of(*named).ends_with(sample_.text_of(rows_[0])));
  return is_quote ? std::nullopt : named;
}

std::optional<TopComments::Guess> TopComments::likely_first_row() const {
  if (!last_ || options_.comment) return std::nullopt;
  const bool rows_are_to_come =
      rows_.empty() && !sample_.is_whole() && has_comment_marker(sample_, *last_);
  if (rows_are_to_come) return std::nullopt;

  std::vector<SampleRow> rows;
  for (auto line = last_; line && fits_table(*line); line = line_before(line->begin)) {
    rows.push_back(*line);
  }
  std::reverse(rows.begin(), rows.end());
  const std::size_t lines = rows.size();
  rows.insert(rows.end(), rows_.begin(), rows_.end());
  for (std::size_t i = 0; i < lines; ++i) {
    const LineKind kind = classify_line(sample_, SampleRows(rows).subspan(i), lines - i, options_);
    if (kind != LineKind::kComment) return Guess{rows[i], kind};
  }
  return std::nullopt;
}

std::size_t TopComments::end_of_comments_under(const SampleRow& header) const {
  const std::string_view text = sample_.text();
  std::size_t comments_end = 0;
  for (std::size_t begin = text.find_first_not_of("\r\n", header.end); begin < end_;
       begin = text.find_first_not_of("\r\n", comments_end)) {
    const std::size_t end = begin + find_line_end(text.substr(begin));
    const SampleRow line = sample_.line_as_row(begin, end);
    const bool is_marked = has_comment_marker(sample_, line);
    const bool fits = line.fits(header) || (options_.ragged && line.width() < header.width());
    const bool opens_quote = line.cells.empty() && !is_marked;
    const bool is_comment = options_.comment || (sample_.is_aligned() && is_marked);
    if (!is_comment && (fits || opens_quote)) break;
    comments_end = end;
  }
  return comments_end;
}

std::vector<SampleRow> TopComments::unmarked_lines_above(const SampleRow& first) const {
  std::vector<SampleRow> lines;
  std::optional<SampleRow> line = line_before(std::min(first.begin, end_));
  for (std::size_t i = 0; line && !options_.comment && i < kHeaderSearchRows; ++i) {
    if (!has_comment_marker(sample_, *line)) lines.insert(lines.begin(), *line);
    line = line_before(line->begin);
  }
  return lines;
}

}  // namespace common
