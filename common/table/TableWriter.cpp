#include "common/table/TableWriter.hpp"

#include <algorithm>

namespace common {

TableWriter::TableWriter(TextEncoder& out, const Workspace& workspace)
    : out_(out),
      above_(workspace),
      under_header_(workspace),
      footer_rows_(workspace),
      skipped_(workspace),
      footer_(workspace) {}

void TableWriter::add_lines(OutputPlace place, std::string_view lines) {
  SpillBuffer& held = place == OutputPlace::kAbove         ? above_
                      : place == OutputPlace::kUnderHeader ? under_header_
                      : place == OutputPlace::kSkipped     ? skipped_
                                                           : footer_;
  held.append(lines);
}

void TableWriter::add_row(OutputPlace place, std::string_view row) {
  SpillBuffer& held = place == OutputPlace::kUnderHeader ? under_header_ : footer_rows_;
  held.append(row);
  held.append("\n");
}

void TableWriter::write(std::string_view text) {
  constexpr std::size_t kBatchBytes = 64 << 10;
  write_lines(above_);
  std::string batch;
  while (line_end_ != "\n" || !under_header_.empty()) {
    const auto end = std::find_if(text.begin(), text.end(), [this](char c) {
      return tracker_.step(c) == FieldTracker::Role::kLineEnd && c == '\n';
    });
    if (end == text.end()) break;
    batch.append(text.begin(), end).append(line_end_);
    text = {end + 1, text.end()};
    if (batch.size() < kBatchBytes && under_header_.empty()) continue;
    out_.write(batch);
    batch.clear();
    write_lines(under_header_);
  }
  out_.write(batch);
  out_.write(text);
}

void TableWriter::write_lines(SpillBuffer& lines) {
  char last = '\n';
  lines.drain([&](std::string_view text) {
    out_.write(text);
    last = text.back();
  });
  if (!is_line_end(last)) out_.write(line_end_);
}

void TableWriter::finish() {
  write("");
  write_lines(under_header_);
  footer_rows_.drain([this](std::string_view rows) { write(rows); });
  write_lines(skipped_);
  write_lines(footer_);
}

}  // namespace common
