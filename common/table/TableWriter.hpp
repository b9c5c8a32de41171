#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/io/SpillBuffer.hpp"
#include "common/system/Buffer.hpp"
#include "common/table/OutputLink.hpp"
#include "common/table/SeparatorChanger.hpp"
#include "common/table/parse/RowEndScanner.hpp"
#include "common/table/parse/TableFormat.hpp"
#include "common/text/TextEncoder.hpp"

namespace common {

/// Writes a header and rows with the chosen line end, and puts other text in its place around them.
class TableWriter {
 public:
  TableWriter(TextEncoder& out, const Workspace& workspace);

  /// That of the table which the rows and the held lines come from. Without it the rows are lines.
  void set_format(const TableFormat& format);
  /// For rows that are in another dialect than that table.
  void set_dialect(const Dialect& dialect) { rows_format_ = loose_format(dialect); }
  /// Has all rows rewritten in `dialect`, the held ones too. The other setters come first.
  void convert_to(const Dialect& dialect);
  /// The dialect that is written.
  const Dialect& dialect() const { return rows_format_; }
  void set_line_end(std::string_view line_end) { line_end_ = line_end; }

  /// Holds whole lines until their place is reached, and then writes them with their own ends.
  void add_lines(OutputPlace place, std::string_view lines) { lines_at(place).append(lines); }
  /// The same for one row without its end, under the header or, for kFooter, right after the rows.
  void add_row(OutputPlace place, std::string_view row);

  /// The header and rows, which end in LF. `text` may be cut anywhere.
  void write(std::string_view text);
  /// Writes all that is still held.
  void finish();

 private:
  void write_rows(std::string_view text);
  void write_lines(OutputPlace place);
  SpillBuffer& lines_at(OutputPlace place);

  TextEncoder& out_;
  std::string line_end_ = "\n";
  TableFormat rows_format_ = loose_format({.quote = std::nullopt});
  TableFormat lines_format_;
  std::optional<SeparatorChanger> changer_;
  RowEndScanner row_ends_{rows_format_};
  Buffer batch_;  ///< Rows with their new line ends.
  SpillBuffer above_;
  SpillBuffer header_comments_;
  SpillBuffer under_header_;
  SpillBuffer footer_rows_;
  SpillBuffer skipped_;
  SpillBuffer footer_;
};

}  // namespace common
