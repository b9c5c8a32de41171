#include "common/table/FooterFilter.hpp"

#include <algorithm>
#include <utility>

#include "common/table/parse/DialectEndFinder.hpp"
#include "common/table/parse/RowChunks.hpp"
#include "common/table/parse/RowParser.hpp"

namespace common {
namespace {

constexpr std::size_t kFooterStepBytes = 64 << 10;

}  // namespace

FooterFilter::FooterFilter(ChunkReader rows, const TableFormat& format, OutputLink output,
                           const RowRewriter* rewriter, const Workspace* workspace)
    : rows_(std::move(rows)),
      format_(format),
      output_(output),
      rewriter_(rewriter),
      chunk_{.first_line = format.first_row_line},
      queue_(std::make_unique<SpillQueue>(workspace)) {}

std::size_t FooterFilter::read(std::span<char> buffer) {
  while (queue_) {
    const std::uint64_t data_end = last_rows_.empty() ? queued_ : last_rows_.front();
    if (given_ < data_end) {
      const std::size_t count =
          queue_->read(buffer.first(std::min<std::uint64_t>(buffer.size(), data_end - given_)));
      given_ += count;
      given_lines_.advance({buffer.data(), count});
      return count;
    }
    if (!queue_more_rows()) pass_on_footer();
  }
  return 0;
}

bool FooterFilter::queue_more_rows() {
  if (!read_whole_rows(rows_, chunk_, {.bytes = kFooterStepBytes}, format_)) return false;
  const std::string_view text = chunk_.text.view();
  for (const std::size_t start : DialectEndFinder::last_rows_in(text, format_)) {
    last_rows_.push_back(queued_ + start);
    if (last_rows_.size() > format_.footer_rows) last_rows_.pop_front();
  }
  queue_->append(text);
  queued_ += text.size();
  chunk_.first_line += count_line_ends(text);
  chunk_.text.reset(kFooterStepBytes);
  return true;
}

void FooterFilter::pass_on_footer() {
  const TableFormat any_width = format_of_any_width(format_);
  ChunkReader footer(std::move(queue_));
  Buffer rewritten;
  Buffer scratch;
  chunk_.first_line = given_lines_.line();
  while (read_whole_rows(footer, chunk_, {.bytes = kFooterStepBytes}, format_)) {
    const std::string_view text = chunk_.text.view();
    // Parsing also refuses an open quote, which would make a footer of all the rows after it.
    for (RowParser rows(any_width, text, chunk_.first_line); rows.next(); rewritten.clear()) {
      if (rewriter_ != nullptr) rewriter_->append(rewritten, rows, scratch);
      output_.add_extra_row(OutputPlace::kFooter,
                            rewriter_ != nullptr ? rewritten.view() : rows.row());
    }
    output_.preserve(OutputPlace::kFooter, text);
    chunk_.first_line += count_line_ends(text);
  }
}

}  // namespace common
