#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/table/OutputLink.hpp"
#include "common/table/RowRewriter.hpp"
#include "common/table/TableLayout.hpp"
#include "common/table/detect/Columns.hpp"
#include "common/table/detect/TableOptions.hpp"
#include "common/table/parse/RowParser.hpp"
#include "common/text/ChunkReader.hpp"

namespace common {

struct Detection;
struct RawSample;

/// Reads a CSV or TSV table once, in chunks of whole rows that threads can parse side by side:
///
///     for (Chunk chunk; table.read(chunk);) {
///       for (RowParser rows = table.take_rows(chunk, turn); rows.next();) use(rows.field(0));
///     }
///     table.doubts().report_all();
class TableReader {
 public:
  /// Reads as far as the rows, and finds `key_columns` (see Columns.hpp) in the header. If that
  /// has `whole_names[i]`, such as "dc:date", it stands in for key `i`.
  /// `output` is given the table's format, and all of its text that is neither header nor data.
  /// If the rows are to join those of a table with the layout `wanted`, the keys are its columns.
  TableReader(std::unique_ptr<Source> source, const TableOptions& options, const Names& key_columns,
              OutputLink output = {}, const Names& whole_names = {},
              const TableLayout* wanted = nullptr);
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;

  /// Its `text` may change until the last `read`.
  const TableFormat& format() const { return format_; }
  /// The header's values, and its text as it stands. Empty if the table has none.
  const Names& header() const { return header_; }
  const std::string& header_text() const { return header_text_; }
  /// The positions of `key_columns`, from 0.
  const std::vector<std::size_t>& keys() const { return keys_; }

  TableLayout layout() const { return {format_.name, format_, header_, format_.columns, keys_}; }
  /// Gives a row the wanted layout. Null if the rows have that already.
  const RowRewriter* rewriter() const { return rewriter_ ? &*rewriter_ : nullptr; }

  /// Whether it has neither header nor rows, so that `format` says nothing about it.
  bool is_blank() const { return blank_; }

  /// Skipped rows of these kinds are left out of an output that keeps the table's form. Under other
  /// columns, they could be read as data.
  void drop_header_repeats() { preserves_header_repeats_ = false; }
  void drop_empty_rows() { preserves_empty_rows_ = false; }

  /// The guesses that it took to open the table have been reported.
  Doubts& doubts() const { return *doubts_; }

  /// Returns false at the end of the table.
  bool read(Chunk& chunk, const ChunkRequest& request = {});
  /// Copies the whole rows in the next `bytes`, or more to have one. They are still to be read.
  void look_ahead(Chunk& chunk, std::size_t bytes);

  /// Parses `chunk`, from the row at offset `from`, and records doubts and bad rows. So each row is
  /// taken once. Any thread may call it; `turn` has the order of the chunks.
  RowParser take_rows(const Chunk& chunk, Turn& turn, std::size_t from = 0) const {
    return {format_, chunk, from, RowParser::Witness{*doubts_, bad_rows_, turn}};
  }
  /// The same rows, for a look that records nothing.
  RowParser rows_of(const Chunk& chunk) const { return {format_, chunk, 0}; }

 private:
  /// Skips `lines` lines, and then blank ones and a `sep=` line. Tells `sample` what they show.
  void skip_preamble(std::uint64_t lines, RawSample& sample);
  /// Reads until the sample is long enough. The result points into the text still to be read.
  Detection detect(const TableOptions& options, const std::vector<Names>& keys);
  void skip_extra_header_rows();
  void find_keys(const std::vector<Names>& keys);
  /// Takes the place of `find_keys`.
  void match_layout(const TableLayout& wanted, const NoteSink& note);
  /// These learn from the first rows what is usual in the table.
  void count_surplus_fields();
  void find_quoted_key();
  void preserve_skipped_lines(const Chunk& chunk);

  /// The next line with its end; empty at the end of the text.
  std::string_view peek_line();
  /// The whole rows in the next `bytes`, which may be none.
  std::string_view peek_rows_within(const TableFormat& format, std::size_t bytes);
  /// The same, or more to have one.
  std::string_view peek_rows(const TableFormat& format, std::size_t bytes);
  /// Moves past `text`, which was peeked, and returns it.
  std::string_view skip(std::string_view text);

  TableFormat format_;
  OutputLink output_;
  std::shared_ptr<Doubts> doubts_;
  SpillBuffer* bad_rows_;
  ChunkReader chunks_;
  std::uint64_t line_ = 1;         ///< Of the next byte to be given out.
  std::uint64_t given_bytes_ = 0;  ///< In chunks.
  bool blank_ = false;
  bool preserves_header_repeats_ = true;
  bool preserves_empty_rows_ = true;
  Names header_;
  std::string header_text_;
  std::vector<std::size_t> keys_;
  std::optional<RowRewriter> rewriter_;
};

}  // namespace common
