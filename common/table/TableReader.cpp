#include "common/table/TableReader.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "common/table/Field.hpp"
#include "common/table/RowEndFinder.hpp"
#include "common/table/TableHead.hpp"
#include "common/text/Ascii.hpp"
#include "common/text/ByteBlock.hpp"

namespace common {
namespace {

constexpr std::size_t kFirstSampleBytes = 16 << 10;
/// A sample grows beyond this only to hold one whole row.
constexpr std::size_t kLargeSampleBytes = 512 << 10;

std::uint64_t line_ends_in(std::string_view text) {
  LineCounter lines(0);
  lines.pass(text);
  return lines.line();
}

std::string too_long() {
  return "the row is longer than the limit of " + std::string(kMaxRecordText);
}

/// The separator that a line such as Excel's `sep=;` declares.
std::optional<char> declared_separator(std::string_view line) {
  line = line.substr(0, line.find_first_of("\r\n"));
  if (line.size() == 7 && line.starts_with('"') && line.ends_with('"')) line = line.substr(1, 5);
  if (line.size() != 5 || !equal_ignoring_case(line.substr(0, 4), "sep=") || line[4] == '"') {
    return std::nullopt;
  }
  return line[4];
}

}  // namespace

TableReader::TableReader(std::unique_ptr<Source> source, const TableOptions& options,
                         const Names& key_columns)
    : format_{.name = source->name(), .ragged = options.ragged},
      chunks_(std::make_unique<TextDecoder>(std::move(source), options.text)) {
  read_head(options, key_columns);
  blank_ = format_.columns == 0;
  if (blank_) {
    // Such a table has whichever columns are asked for.
    for (const std::string& column : key_columns) {
      format_.columns = std::clamp(column_number(column).value_or(1), format_.columns, kMaxColumns);
    }
  }
  for (const std::string& column : key_columns) {
    keys_.push_back(find_column(format_.name, header_, format_.columns, column));
  }
}

/// The next line with its end; empty at the end of the text.
std::string_view TableReader::peek_line() {
  for (std::size_t size = 0;; size = 2 * size + kFirstSampleBytes) {
    const std::string_view text = chunks_.peek(size);
    const std::size_t end = find_line_end(text);
    if (end + 1 < text.size() || !chunks_.source()) {
      return text.substr(0, end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
    }
    if (end > kMaxRecordBytes) throw InputError(format_.name, line_, too_long());
  }
}

void TableReader::skip(std::size_t bytes) {
  line_ += line_ends_in(chunks_.peek(0).substr(0, bytes));
  chunks_.skip(bytes);
}

/// Skips `lines` lines, and then blank ones and a `sep=` line, whose separator it returns.
std::optional<char> TableReader::skip_preamble(std::uint64_t lines) {
  std::optional<char> declared;
  for (std::string_view line = peek_line(); !line.empty(); line = peek_line()) {
    const bool is_blank = line.find_first_not_of(" \r\n") == std::string_view::npos;
    if (!declared && declared_separator(line)) {
      declared = declared_separator(line);
    } else if (line_ > lines && !is_blank) {
      break;
    }
    skip(line.size());
  }
  return declared;
}

void TableReader::read_head(const TableOptions& options, const Names& key_columns) {
  const std::optional<char> declared = skip_preamble(options.skip_lines);
  const std::optional<char> given = options.separator ? options.separator : declared;
  const std::string separators = given ? std::string(1, *given) : ",\t;|";
  Names wanted;
  for (const std::string& column : key_columns) {
    if (!options.no_header && !column_number(column)) wanted.push_back(column);
  }

  TableHead head;
  std::string_view sample;
  for (std::size_t size = kFirstSampleBytes;; size *= 2) {
    sample = chunks_.peek(size);
    head = read_table_head(sample, !chunks_.source(), separators, wanted);
    const std::size_t enough_rows = size < kLargeSampleBytes ? kHeaderSearchRows : 1;
    if (head.rows.size() >= enough_rows || !chunks_.source() || size > kMaxRecordBytes) break;
  }
  // A number past the width of every row, such as a year, can only be a name.
  const std::size_t named = wanted.size();
  for (const std::string& column : key_columns) {
    const auto is_narrower = [&](const TableHead::Row& row) {
      return row.width < column_number(column);
    };
    if (!options.no_header && std::all_of(head.rows.begin(), head.rows.end(), is_narrower))
      wanted.push_back(column);
  }
  if (wanted.size() > named) head = read_table_head(sample, !chunks_.source(), separators, wanted);
  format_.separator = head.separator;

  if (head.rows.empty()) {
    // Parsing throws for a first row that is bad.
    if (RowParser(format_, sample, line_).next()) throw InputError(format_.name, line_, too_long());
    if (options.no_header) return;
    throw InputError(format_.name + " is empty: it has no header row");
  }
  const TableHead::Row& first = head.rows[head.first];
  format_.columns = first.width;
  if (head.rival) {
    options.text.note(format_.name + ": the separator could be " + separator_name(head.separator) +
                      " or " + separator_name(*head.rival) + "; using the first (-t sets it)");
  }
  if (options.no_header) return;

  header_ = std::move(head.names);
  header_text_ = sample.substr(first.begin, first.end - first.begin);
  for (const std::string& column : wanted) find_column(format_.name, header_, first.width, column);
  if (head.below_title && wanted.empty()) {
    const std::uint64_t title_lines =
        line_ - 1 + line_ends_in(sample.substr(0, head.rows[*head.below_title].begin));
    options.text.note(format_.name + ": the header on line " + std::to_string(line_) +
                      " looks like a title; if so, give the columns by name, or --skip " +
                      std::to_string(title_lines));
  }
  skip(first.begin);
  if (head.may_be_data) {
    throw InputError(
        format_.name, line_,
        "only this row has the columns asked for, but the rows above it look like data;"
        " check the names, or give --skip " +
            std::to_string(line_ - 1) + " if it is the header");
  }
  if (head.first > 0) {
    options.text.note(format_.name + ": the header is on line " + std::to_string(line_) +
                      "; skipping the lines above it");
  }
  skip(header_text_.size());
}

bool TableReader::read(Chunk& chunk, const ChunkRequest& request) {
  chunk.first_line = line_;
  RowEndFinder finder(format_.separator);
  const ChunkReader::Result result = chunks_.read(chunk.text, request, std::ref(finder));
  if (result == ChunkReader::Result::kRecordTooLong) {
    const std::size_t quote = finder.open_quote();
    if (quote == std::string_view::npos) throw InputError(format_.name, line_, too_long());
    throw InputError(format_.name, line_ + line_ends_in(chunk.text.view().substr(0, quote)),
                     "a quote opens here and does not close within " + std::string(kMaxRecordText));
  }
  // The decoder has counted the lines already, but also those of the rows kept for next time.
  if (const auto* decoder = static_cast<const TextDecoder*>(chunks_.source())) {
    line_ = decoder->line() - line_ends_in(chunks_.peek(0));
  }
  return result == ChunkReader::Result::kChunk;
}

}  // namespace common
