#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/table/Columns.hpp"
#include "common/table/RowParser.hpp"
#include "common/text/ChunkReader.hpp"
#include "common/text/TextDecoder.hpp"

namespace common {

struct TableOptions {
  std::optional<char> separator;  ///< Detected if absent.
  bool no_header = false;
  std::uint64_t skip_lines = 0;
  bool ragged = false;
  TextOptions text;
};

/// Reads a CSV or TSV table once, in chunks of whole rows that threads can parse side by side:
///
///     for (Chunk chunk; table.read(chunk);) {
///       for (RowParser rows = table.rows_of(chunk); rows.next();) use(rows.fields());
///     }
class TableReader {
 public:
  /// Reads as far as the header, and finds `key_columns` (see Columns.hpp) in it.
  TableReader(std::unique_ptr<Source> source, const TableOptions& options,
              const Names& key_columns);

  const TableFormat& format() const { return format_; }
  /// The header's values, and its text as it stands. Empty if the table has none.
  const Names& header() const { return header_; }
  const std::string& header_text() const { return header_text_; }
  /// The positions of `key_columns`, from 0.
  const std::vector<std::size_t>& keys() const { return keys_; }

  /// Whether it has neither header nor rows, so that `format` says nothing about it.
  bool is_blank() const { return blank_; }

  /// Returns false at the end of the table.
  bool read(Chunk& chunk, const ChunkRequest& request = {});

  /// Parses `chunk`, from the row at offset `from`. Any thread may call it.
  RowParser rows_of(const Chunk& chunk, std::size_t from = 0) const {
    return {format_, chunk.text.view(), chunk.first_line, from};
  }

 private:
  std::string_view peek_line();
  void skip(std::size_t bytes);
  std::optional<char> skip_preamble(std::uint64_t lines);
  void read_head(const TableOptions& options, const Names& key_columns);

  TableFormat format_;
  ChunkReader chunks_;
  std::uint64_t line_ = 1;  ///< Of the next byte to be given out.
  bool blank_ = false;
  Names header_;
  std::string header_text_;
  std::vector<std::size_t> keys_;
};

}  // namespace common
