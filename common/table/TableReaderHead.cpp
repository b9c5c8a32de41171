// The part of TableReader that reads what is above the rows. It passes the lines that the user has
// set aside, samples the rest for a DialectSearch, says what it has guessed, and passes the header.

#include <algorithm>
#include <utility>

#include "common/bytes/ByteBlock.hpp"
#include "common/table/FormattedOutput.hpp"
#include "common/table/TableReader.hpp"
#include "common/table/detect/DialectSearch.hpp"

namespace common {
namespace {

constexpr std::size_t kFirstSampleBytes = 16 << 10;
/// A sample grows beyond this only to hold one whole row.
constexpr std::size_t kLargeSampleBytes = 512 << 10;

/// The separator that a line such as Excel's `sep=;` declares.
std::optional<char> declared_separator(std::string_view line) {
  line = line.substr(0, line.find_first_of("\r\n"));
  if (line.size() == 7 && line.starts_with('"') && line.ends_with('"')) line = line.substr(1, 5);
  if (line.size() != 5 || !equal_ignoring_case(line.substr(0, 4), "sep=") || line[4] == '"') {
    return std::nullopt;
  }
  return line[4];
}

void check_characters_differ(const TableOptions& options) {
  const auto is_separator = [&](std::optional<char> c) { return c && c == options.separator; };
  if (is_separator(options.quote) || is_separator(options.escape)) {
    throw UsageError("the separator cannot also be the quote or the escape");
  }
}

WantedColumn names_of_key(std::size_t i, const Names& key_columns, const Names& whole_names) {
  if (i >= whole_names.size() || whole_names[i].empty()) return {key_columns[i]};
  return {key_columns[i], whole_names[i]};
}

std::string role_of_first_line(const TableFormat& format) {
  return format.header_rows == 0 ? "a row" : "the header";
}

}  // namespace

/// The next line with its end; empty at the end of the text.
std::string_view TableReader::peek_line() {
  for (std::size_t size = 0;; size = 2 * size + kFirstSampleBytes) {
    const std::string_view text = chunks_.peek(size);
    const std::size_t end = find_line_end(text);
    if (end + 1 < text.size() || !chunks_.source()) {
      return text.substr(0, end + line_end_at(text.substr(end)).size());
    }
    if (end > kMaxRecordBytes) throw too_long();
  }
}

std::string_view TableReader::pass(std::size_t bytes) {
  const std::string_view text = chunks_.peek(0).substr(0, bytes);
  line_ += count_line_ends(text);
  chunks_.skip(text.size());
  return text;
}

void TableReader::pass_above(std::size_t bytes) {
  const std::string_view text = pass(bytes);
  if (is_kept_) output_->keep(FormattedOutput::Place::kAbove, text);
}

/// Passes `lines` lines, and then blank ones and a `sep=` line, whose separator it returns.
std::optional<char> TableReader::pass_preamble(std::uint64_t lines) {
  std::optional<char> declared;
  for (std::string_view line = peek_line(); !line.empty(); line = peek_line()) {
    const bool is_blank = line.find_first_not_of(" \r\n") == std::string_view::npos;
    if (!declared && declared_separator(line)) {
      declared = declared_separator(line);
    } else if (line_ > lines && !is_blank) {
      break;
    }
    if (is_line_end(line.back())) format_.line_end = line.substr(find_line_end(line));
    pass_above(line.size());
  }
  return declared;
}

/// Doubles the sample until it has rows enough. The offsets in the result are from the next byte of
/// the text.
DialectSearch TableReader::sample_head(const TableOptions& options,
                                       const std::vector<WantedColumn>& wanted) {
  for (std::size_t size = kFirstSampleBytes;;) {
    std::string_view sample = chunks_.peek(size);
    const bool whole = !chunks_.source();
    if (!whole) sample = sample.substr(0, sample.find_last_of("\r\n", sample.size() - 2) + 1);
    const std::size_t comments = end_of_top_comments(sample, options);
    DialectSearch head = search_for_dialect(sample, whole, options, wanted);
    if (whole || size > kMaxRecordBytes) return head;

    // However many comments there are, only the last are looked at.
    const std::size_t middle = sample.find_last_of("\r\n", comments / 2);
    if (2 * comments > kLargeSampleBytes && head.rows.size() < kHeaderSearchRows &&
        middle < comments) {
      pass_above(middle + line_end_at(sample.substr(middle)).size());
      continue;
    }
    const bool is_past_comments = comments < sample.size();
    const std::size_t rows = head.rows.size();
    const bool has_enough = is_past_comments && rows >= kHeaderSearchRows;
    const bool has_some = rows > (is_past_comments ? 0U : 1U);
    if (size >= kLargeSampleBytes ? has_some : has_enough) return head;
    size *= 2;
  }
}

void TableReader::read_head(TableOptions options, const Names& key_columns,
                            const Names& whole_names) {
  const std::optional<char> declared = pass_preamble(options.skip_lines.value_or(0));
  if (!options.separator) options.separator = declared;
  if (options.escape == options.quote) options.escape.reset();  // That is a doubled quote.
  check_characters_differ(options);
  for (const std::string& column : key_columns) {
    options.least_columns = std::max(options.least_columns, column_number(column).value_or(0));
  }

  const std::uint64_t first_line = line_;
  std::vector<WantedColumn> wanted;
  const auto want_keys_that = [&](const auto& is_name) {
    for (std::size_t i = 0; i < key_columns.size() && !options.no_header; ++i) {
      if (is_name(column_number(key_columns[i]))) {
        wanted.push_back(names_of_key(i, key_columns, whole_names));
      }
    }
  };
  want_keys_that([](std::optional<std::size_t> number) { return !number; });
  DialectSearch head = sample_head(options, wanted);
  // A number past the width of every row, such as a year, can only be a name.
  const std::size_t named = wanted.size();
  want_keys_that([&](std::optional<std::size_t> number) {
    return std::all_of(head.rows.begin(), head.rows.end(),
                       [&](const SampleRow& row) { return row.width() < number; });
  });
  if (wanted.size() > named) head = sample_head(options, wanted);

  adopt(head, options);
  const std::string_view sample = chunks_.peek(0);
  const std::size_t comments = end_of_top_comments(sample, options);
  if (head.rows.empty()) {
    // Parsing throws for a first row that is bad.
    if (RowParser(format_, sample, line_, comments).next()) throw too_long();
    if (!options.no_header) throw InputError(format_.name + " is empty: it has no header row");
  } else if (!options.no_header) {
    adopt_names(head, wanted);
  }

  // Without a header, rows of only separators before the first other one are still rows.
  const std::size_t first = head.rows.empty() ? comments : head.rows[0].begin;
  const std::size_t above = options.no_header ? std::min(first, comments) : first;
  const bool has_comments =
      !options.comment && (line_ > first_line || std::min(above, comments) > 0);
  format_.lines_above = line_ - 1 + count_line_ends(sample.substr(0, above));
  remark_on_separator(head);
  refuse_if_ambiguous(head);
  remark_on_header(head, options, !wanted.empty(), has_comments);
  pass_above(above);
  if (!options.no_header) pass_header(head);
  format_.footer_rows = options.footer_rows;
  format_.first_row_line = line_;
  if (output_ != nullptr) output_->follow(format_, is_kept_);
}

void TableReader::adopt(const DialectSearch& head, const TableOptions& options) {
  static_cast<Dialect&>(format_) = head.dialect;
  format_.ragged = options.ragged;
  format_.keep_empty_rows = options.keep_empty_rows;
  format_.header_rows = options.no_header ? 0 : options.header_rows;
  format_.has_row_names = head.has_row_names;
  if (!head.rows.empty()) {
    format_.columns = head.rows[0].width() + head.has_row_names;
    const std::string_view line_end = line_end_at(chunks_.peek(0).substr(head.rows[0].end));
    if (!line_end.empty()) format_.line_end = line_end;
  }
  format_.shows_separator = format_.columns > 1 || options.separator;
  format_.checks_stray_quotes =
      format_.separator == '\t' && format_.columns > 1 && !options.quote_is_given;
}

void TableReader::adopt_names(const DialectSearch& head, const std::vector<WantedColumn>& wanted) {
  header_ = head.names;
  if (head.has_row_names) header_.emplace(header_.begin());
  // A missing column is refused before any note on a header that is only a guess.
  for (const WantedColumn& names : wanted) {
    if (!head.has_names && columns_named(header_, names.back()).empty()) {
      find_column(format_.name, header_, header_.size(), names[0]);
    }
  }
}

void TableReader::note(const std::string& text) const { format_.note(format_.name + ": " + text); }

void TableReader::remark_on_separator(const DialectSearch& head) const {
  if (head.tied_separator) {
    note("the separator could be " + separator_name(format_) + " or " +
         separator_name({*head.tied_separator}) + "; using the first (-t sets it)");
  }
  if (head.later_dialect) {
    note("reading it as one column; if " + separator_name(*head.later_dialect) +
         " is its separator, give that with -t, and pass over any titles with --skip N");
  }
}

void TableReader::refuse_if_ambiguous(const DialectSearch& head) const {
  if (head.may_be_data) {
    throw InputError(format_.name, format_.lines_above + 1,
                     "only this row has the columns asked for, but the rows above it look like "
                     "data; check the names, or give --skip " +
                         std::to_string(format_.lines_above) + " if it is the header");
  }
  if (head.first_line == LineKind::kAmbiguous) {
    throw InputError(format_.name, format_.lines_above + 1,
                     "this could be a comment or " + role_of_first_line(format_) +
                         "; say which with --comment '#' or --comment none");
  }
}

void TableReader::remark_on_header(const DialectSearch& head, const TableOptions& options,
                                   bool by_name, bool has_comments) {
  const std::string line = std::to_string(format_.lines_above + 1);
  if (head.first_line == LineKind::kLikelyRow) {
    note("line " + line + " fits the table, so it is taken for " + role_of_first_line(format_) +
         " (--comment '#' skips it)");
  }
  if (head.rows_begin > 0 && !options.comment) {
    note("taking the # lines under the header for comments, since they do not fit it");
  }
  if (options.no_header) {
    if (has_comments)
      note("taking the # lines at the top for comments (--comment none reads them)");
    return;
  }
  if (head.is_below_titles || has_comments) {
    note("the header is on line " + line + (is_kept_ ? "; keeping" : "; skipping") +
         " the lines above it" +
         (by_name                ? ""
          : head.is_below_titles ? " (--skip N says where it is)"
                                 : " (--comment none reads them)"));
  }
  if (head.other_header && !by_name && options.header_rows == 1) {
    const std::uint64_t titles =
        line_ - 1 + count_line_ends(chunks_.peek(0).substr(0, *head.other_header));
    note("the header on line " + line +
         " looks like a title; if so, give the columns by name, or --skip " +
         std::to_string(titles));
  }
  if (head.has_row_names) {
    note("the header is one name short, so the first column is taken to have no name");
  }
}

void TableReader::pass_header(const DialectSearch& head) {
  const SampleRow& header = head.rows[0];
  header_text_ = pass(header.end - header.begin);
  pass(peek_line().size());
  const auto pass_under_header = [&](std::size_t bytes) {
    const std::string_view text = pass(bytes);
    if (is_kept_) output_->keep(FormattedOutput::Place::kUnderHeader, text);
  };
  if (head.rows_begin > 0) {
    const std::size_t bytes = head.rows_begin - header.end - format_.line_end.size();
    pass_under_header(bytes + line_end_at(chunks_.peek(0).substr(bytes)).size());
  }

  const TableFormat any_width = format_of_any_width();
  Chunk chunk;
  for (std::size_t passed = 1; passed < format_.header_rows;) {
    look_ahead(chunk, kFirstSampleBytes);
    if (chunk.text.empty()) break;
    const std::string_view text = chunk.text.view();
    RowParser rows(any_width, text, line_);
    for (; passed < format_.header_rows && rows.next(); ++passed) {
      if (output_ != nullptr && !is_kept_) {
        output_->restore(FormattedOutput::Place::kUnderHeader, rows.row());
      }
    }
    // The parser stops between CR and LF.
    pass_under_header(rows.position() + text.substr(rows.position() - 1).starts_with("\r\n"));
  }
}

}  // namespace common
