#include "common/table/detect/PossibleRow.hpp"

#include <algorithm>

#include "common/table/detect/RowLikeness.hpp"

namespace common {
namespace {

class PossibleRowSearch {
 public:
  PossibleRowSearch(const Sample& sample, const TableStart& start, const TableOptions& options)
      : sample_(sample), start_(start), options_(options) {}

  std::optional<std::size_t> run() {
    // A blank line or an empty row sets the titles above it off from the table.
    const SampleRows titles = start_.titles;
    std::size_t set_off = titles.size();
    for (const SampleRow* below = start_.rows.data();
         set_off > 0 && !sample_.has_gap(titles[set_off - 1], *below);) {
      below = &titles[--set_off];
    }
    if (const auto found = find_in(start_.comments, true)) return found;
    if (start_.evidence == Evidence::kExactNames && !options_.ragged) {
      const auto is_data = [&](const SampleRow& line) {
        return is_full(line) || (titles.size() > 1 && line.filled() > 1 && has_fitting_value(line));
      };
      const bool is_lone = titles.size() == 1 && set_off == 1;
      if (is_lone || !std::ranges::all_of(titles, is_data)) return std::nullopt;
    }
    if (const auto found = find_in(titles.first(set_off), true)) return found;
    const SampleRows adjoining = titles.subspan(set_off);
    return is_list(adjoining) ? adjoining[1].begin : find_in(adjoining, false);
  }

 private:
  using Evidence = TableStart::Evidence;

  std::optional<std::size_t> find_in(SampleRows lines, bool is_set_off) const {
    const SampleRow* previous = nullptr;
    for (const SampleRow& line : lines) {
      if (is_title(line)) continue;
      const bool continues_table = previous != nullptr && line.fits(*previous);
      previous = &line;
      if (!line.fits(model_) && !(options_.ragged && line.width() < model_.width())) {
        // The table may have begun at the top, and its later rows be the malformed ones.
        if (continues_table && !is_set_off && !is_named_) return line.begin;
      } else if (is_full(line) || !is_set_off || !is_named_) {  // Not `Account,123,,` above a gap.
        if ((continues_table && is_full(line)) || !is_heading(line)) return line.begin;
      }
    }
    return std::nullopt;
  }

  bool is_full(const SampleRow& line) const { return line.filled() == model_.width(); }

  bool has_fitting_value(const SampleRow& line) const {
    return line.has_number() && has_value_like_its_column(sample_, line, body_);
  }

  bool is_title(const SampleRow& line) const {
    // In a single column, a name that is only similar may well be a value.
    if (model_.width() == 1 && start_.evidence == Evidence::kSimilarNames) return false;
    return (line.filled() <= 1 && !has_fitting_value(line)) ||
           sample_.values_of(line)[0].ends_with(':') ||
           (sample_.is_spaced(line) && !sample_.is_spaced(start_.rows.back()));
  }

  /// If the supposed header could itself be a row, a heading above it is more likely the header.
  bool is_heading(const SampleRow& line) const {
    return heads_numbers(line, body_) && start_.evidence != Evidence::kSimilarNames &&
           (options_.no_header || !looks_like_row(sample_, start_.rows[0], body_));
  }

  /// Several lines of one word each read like a header and sparse rows, not like titles.
  bool is_list(SampleRows lines) const {
    const auto is_sparse_row = [&](const SampleRow& line) {
      return line.fits(model_) && line.filled() == 1;
    };
    const auto is_one_word = [&](const SampleRow& line) { return sample_.count_words(line) == 1; };
    return (!is_named_ || model_.width() == 1) && std::ranges::all_of(lines, is_sparse_row) &&
           std::ranges::count_if(lines, is_one_word) > 1;
  }

  const Sample& sample_;
  const TableStart& start_;
  const TableOptions& options_;
  const bool is_named_ = start_.evidence != Evidence::kLooks;
  const SampleRows body_ = start_.rows.subspan(
      options_.no_header ? 0 : std::min(options_.header_rows, start_.rows.size()));
  const SampleRow& model_ = start_.has_row_names ? body_[0] : start_.rows[0];  ///< For its width.
};

}  // namespace

std::optional<std::size_t> find_possible_row(const Sample& sample, const TableStart& start,
                                             const TableOptions& options) {
  return PossibleRowSearch(sample, start, options).run();
}

}  // namespace common
