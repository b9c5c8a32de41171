#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/table/detect/Columns.hpp"
#include "common/table/parse/RowParser.hpp"
#include "common/text/ChunkReader.hpp"

namespace common {

class FormattedOutput;
struct DialectSearch;

/// Reads a CSV or TSV table once, in chunks of whole rows that threads can parse side by side:
///
///     for (Chunk chunk; table.read(chunk);) {
///       for (RowParser rows = table.rows_of(chunk); rows.next();) use(rows.field(0));
///     }
class TableReader {
 public:
  /// Reads as far as the rows, and finds `key_columns` (see Columns.hpp) in the header. If that
  /// has `whole_names[i]`, such as "dc:date", it stands in for key `i`.
  /// `output` is given the table's format, and all of its text that is neither header nor data.
  TableReader(std::unique_ptr<Source> source, const TableOptions& options, const Names& key_columns,
              FormattedOutput* output = nullptr, const Names& whole_names = {});
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;

  /// Its `text` may change until the last `read`.
  const TableFormat& format() const { return format_; }
  /// The header's values, and its text as it stands. Empty if the table has none.
  const Names& header() const { return header_; }
  const std::string& header_text() const { return header_text_; }
  /// The positions of `key_columns`, from 0.
  const std::vector<std::size_t>& keys() const { return keys_; }

  /// Whether it has neither header nor rows, so that `format` says nothing about it.
  bool is_blank() const { return blank_; }
  /// Whether the output is to have this table's form.
  bool is_kept() const { return is_kept_; }

  /// Returns false at the end of the table.
  bool read(Chunk& chunk, const ChunkRequest& request = {});
  /// Copies the whole rows in the next `bytes`, or more to have one. They are still to be read.
  void look_ahead(Chunk& chunk, std::size_t bytes);

  /// Parses `chunk`, from the row at offset `from`. Any thread may call it.
  RowParser rows_of(const Chunk& chunk, std::size_t from = 0) const {
    return {format_, chunk.text.view(), chunk.first_line, from};
  }

 private:
  // What is above the rows: TableReaderHead.cpp.
  void read_head(TableOptions options, const Names& key_columns, const Names& whole_names);
  std::optional<char> pass_preamble(std::uint64_t lines);
  DialectSearch sample_head(const TableOptions& options, const std::vector<Names>& wanted);
  void adopt(const DialectSearch& head, const TableOptions& options);
  void adopt_names(const DialectSearch& head, const std::vector<Names>& wanted);
  void note(const std::string& text) const;
  void remark_on_separator(const DialectSearch& head) const;
  void refuse_if_ambiguous(const DialectSearch& head) const;
  void remark_on_header(const DialectSearch& head, const TableOptions& options, bool by_name,
                        bool has_comments);
  void pass_header(const DialectSearch& head);
  std::string_view peek_line();
  /// Takes `bytes` out of the text, and returns them.
  std::string_view pass(std::size_t bytes);
  void pass_above(std::size_t bytes);

  InputError too_long() const;
  TableFormat format_of_any_width() const;
  /// Calls `use` with a new ChunkReader::FindEnd for the table.
  template <typename Use>
  auto with_end_finder(const Use& use) const;
  void set_footer_aside(Chunk& chunk);
  void keep_skipped_lines(const Chunk& chunk);

  TableFormat format_;
  FormattedOutput* output_;
  bool is_kept_;
  ChunkReader chunks_;
  std::uint64_t line_ = 1;  ///< Of the next byte to be given out.
  bool blank_ = false;
  Names header_;
  std::string header_text_;
  std::vector<std::size_t> keys_;
};

}  // namespace common
