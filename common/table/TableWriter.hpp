#pragma once

#include <string>
#include <string_view>

#include "common/io/SpillBuffer.hpp"
#include "common/table/OutputLink.hpp"
#include "common/table/parse/Dialect.hpp"
#include "common/text/TextEncoder.hpp"

namespace common {

/// Writes a header and rows with the chosen line end, and puts other text in its place around them.
class TableWriter {
 public:
  TableWriter(TextEncoder& out, const Workspace& workspace);

  /// That of the rows, to tell their ends from line breaks in values. Without it they are lines.
  void set_dialect(const Dialect& dialect) { dialect_ = dialect; }
  void set_line_end(std::string_view line_end) { line_end_ = line_end; }

  /// Holds whole lines until their place is reached, and then writes them unchanged.
  void add_lines(OutputPlace place, std::string_view lines);
  /// The same for one row without its end, under the header or, for kFooter, right after the rows.
  void add_row(OutputPlace place, std::string_view row);

  /// The header and rows, which end in LF. `text` may be cut anywhere.
  void write(std::string_view text);
  /// Writes all that is still held.
  void finish();

 private:
  void write_lines(SpillBuffer& lines);

  TextEncoder& out_;
  std::string line_end_ = "\n";
  Dialect dialect_{.quote = std::nullopt};
  FieldTracker tracker_{dialect_};
  SpillBuffer above_;
  SpillBuffer under_header_;
  SpillBuffer footer_rows_;
  SpillBuffer skipped_;
  SpillBuffer footer_;
};

}  // namespace common
