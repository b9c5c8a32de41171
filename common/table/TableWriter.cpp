#include "common/table/TableWriter.hpp"

#include <algorithm>
#include <utility>

namespace common {

TableWriter::TableWriter(TextEncoder& out, const Workspace& workspace)
    : out_(out),
      above_(workspace),
      header_comments_(workspace),
      under_header_(workspace),
      footer_rows_(workspace),
      skipped_(workspace),
      footer_(workspace) {}

void TableWriter::set_format(const TableFormat& format) {
  rows_format_ = lines_format_ = loose_format(format, format.name);
}

void TableWriter::convert_to(const Dialect& dialect) {
  TableFormat from = std::exchange(rows_format_, loose_format(dialect));
  from.comment.clear();  // There are none among the rows, but the header may look like one.
  changer_.emplace(std::move(from), dialect, [this](std::string_view rows) { write_rows(rows); });
}

SpillBuffer& TableWriter::lines_at(OutputPlace place) {
  return place == OutputPlace::kAbove            ? above_
         : place == OutputPlace::kHeaderComments ? header_comments_
         : place == OutputPlace::kUnderHeader    ? under_header_
         : place == OutputPlace::kSkipped        ? skipped_
                                                 : footer_;
}

void TableWriter::add_row(OutputPlace place, std::string_view row) {
  SpillBuffer& held = place == OutputPlace::kUnderHeader ? under_header_ : footer_rows_;
  held.append(row);
  held.append("\n");
}

void TableWriter::write(std::string_view text) {
  write_lines(OutputPlace::kAbove);
  changer_ ? changer_->write(text) : write_rows(text);
}

void TableWriter::write_rows(std::string_view text) {
  constexpr std::size_t kBatchBytes = 64 << 10;
  bool is_in_header = !header_comments_.empty() || !under_header_.empty();
  while (!text.empty() && (line_end_ != "\n" || is_in_header)) {
    const std::string_view piece = text.substr(0, kBatchBytes);
    text.remove_prefix(piece.size());
    char* const begin = batch_.room_for(2 * piece.size());
    char* out = begin;
    std::size_t copied = 0;
    row_ends_.scan(piece, [&](std::size_t end) {
      out = std::copy(&piece[copied], &piece[end], out);
      // A line end has one byte or two.
      *out = line_end_.front();
      out += line_end_.size();
      out[-1] = line_end_.back();
      copied = end + 1;
      if (!std::exchange(is_in_header, false)) return;
      out_.write({begin, std::exchange(out, begin)});
      write_lines(OutputPlace::kHeaderComments);
      write_lines(OutputPlace::kUnderHeader);
    });
    out_.write({begin, std::copy(piece.begin() + copied, piece.end(), out)});
  }
  out_.write(text);
}

void TableWriter::write_lines(OutputPlace place) {
  SpillBuffer& lines = lines_at(place);
  if (lines.empty()) return;
  char last = '\n';
  const auto send = [&](std::string_view text) {
    out_.write(text);
    last = text.back();
  };
  if (changer_ && place >= OutputPlace::kUnderHeader) {
    SeparatorChanger changer(lines_format_, dialect(), send);
    lines.drain([&](std::string_view text) { changer.write(text); });
    changer.finish();
  } else {
    lines.drain(send);
  }
  if (!is_line_end(last)) out_.write(line_end_);
}

void TableWriter::finish() {
  write("");
  write_lines(OutputPlace::kHeaderComments);
  write_lines(OutputPlace::kUnderHeader);
  footer_rows_.drain([this](std::string_view rows) { write(rows); });
  write_lines(OutputPlace::kSkipped);
  write_lines(OutputPlace::kFooter);
}

}  // namespace common
