#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/table/detect/Sample.hpp"
#include "common/table/detect/TableOptions.hpp"

// The `#` lines at the top of a table are comments, but the table may begin among them:
//
//     ##fileformat=VCF        # of orders        # made by Al, Sales
//     #CHROM,POS              10                 name,team
//     1,4711                  9                  cy,a
//
// On the left and in the middle a `#` line is the header. On the right it only happens to fit.

namespace common {

/// What comments at the top of a table start with; empty if there can be none.
inline std::string top_comment_prefix(const TableOptions& options) {
  return options.comment.value_or("#");
}

/// Where the comments and blank lines at the start of `text` end.
std::size_t end_of_top_comments(std::string_view text, const TableOptions& options);

/// What a `#` line seems to be.
enum class LineKind {
  kComment,
  kRow,
  kLikelyRow,  ///< It gets a note.
  kAmbiguous,  ///< The user has to say.
};

class TopComments {
 public:
  struct Guess {
    SampleRow line;
    LineKind kind;
  };

  TopComments(const Sample& sample, const TableOptions& options);

  std::size_t end() const { return end_; }
  /// The first rows after `end`.
  const std::vector<SampleRow>& rows_below() const { return rows_; }

  /// The first `#` line that fits the table and `has_names`, of which `first_name` is one.
  std::optional<SampleRow> named_header(const std::function<bool(const SampleRow&)>& has_names,
                                        std::string_view first_name) const;
  /// The first `#` line that fits the table and looks like its header or, without one, a row.
  std::optional<Guess> likely_first_row() const;
  /// Where the comments end that stand under the `#` line `header`; 0 if there are none.
  std::size_t end_of_comments_under(const SampleRow& header) const;
  /// The last few `#` lines above `first` that are comments only by a guess, in their order.
  std::vector<SampleRow> unmarked_lines_above(const SampleRow& first) const;

 private:
  /// The last line before `end` that is not blank.
  std::optional<SampleRow> line_before(std::size_t end) const;
  void take_row_of_several_lines();
  bool fits_table(const SampleRow& line) const;

  const Sample& sample_;
  const TableOptions& options_;
  std::size_t end_;
  std::vector<SampleRow> rows_;
  std::optional<SampleRow> last_;  ///< Of the `#` lines.
};

}  // namespace common
