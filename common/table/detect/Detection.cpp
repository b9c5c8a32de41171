#include "common/table/detect/Detection.hpp"

#include <algorithm>
#include <utility>

#include "common/bytes/ByteBlock.hpp"
#include "common/table/detect/DialectSearch.hpp"
#include "common/table/detect/RowLikeness.hpp"
#include "common/table/parse/JsonLines.hpp"
#include "common/table/parse/MalformedRow.hpp"
#include "common/table/parse/RowParser.hpp"

namespace common {
namespace {

/// A sample grows beyond this only to hold one whole row.
constexpr std::size_t kLargeSampleBytes = 512 << 10;

/// The text of `sample` without a line that is cut.
std::string_view whole_lines_of(const RawSample& sample) {
  const std::string_view text = sample.text;
  // The last byte may be half of a CRLF.
  return sample.is_whole ? text : text.substr(0, text.find_last_of("\r\n", text.size() - 2) + 1);
}

/// Whether a sample in which a search has found so many `rows` is too short to go by.
std::optional<SampleTooShort> check_length(const RawSample& sample, const TableOptions& options,
                                           std::size_t rows) {
  if (sample.is_whole || sample.text.size() > kMaxRecordBytes) return std::nullopt;
  const std::string_view text = whole_lines_of(sample);
  const std::size_t comments = end_of_top_comments(text, options);

  // However many comments there are, only the last are looked at.
  const std::size_t middle = text.find_last_of("\r\n", comments / 2);
  if (2 * comments > kLargeSampleBytes && rows < kHeaderSearchRows && middle < comments) {
    return SampleTooShort{middle + line_end_at(text.substr(middle)).size()};
  }
  const bool is_past_comments = comments < text.size();
  const bool has_enough = is_past_comments && rows >= kHeaderSearchRows;
  const bool has_some = rows > (is_past_comments ? 0U : 1U);
  if (sample.text.size() >= kLargeSampleBytes ? has_some : has_enough) return std::nullopt;
  return SampleTooShort{};
}

/// Whether each of the first lines of `text` is a JSON object.
bool is_json_lines(std::string_view text) {
  std::size_t objects = 0;
  while (!text.empty() && objects < kSampleRows) {
    const std::string_view line = text.substr(0, find_line_end(text));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (trimmed(line).empty()) continue;
    if (!is_json_object(line)) return false;
    ++objects;
  }
  return objects > 0;
}

/// Turns the result of a search into a Detection.
class DetectionBuilder {
 public:
  DetectionBuilder(const RawSample& sample, const TableOptions& options,
                   const std::vector<Names>& keys, const WantedColumns& wanted,
                   const DialectSearch& found)
      : sample_(sample), options_(options), keys_(keys), wanted_(wanted.named), found_(found) {}

  Detection build(bool is_json) {
    set_format();
    if (is_json) check_json_lines();
    if (found_.rows.empty()) {
      result_.error = error_without_rows();
      if (result_.error) return std::move(result_);
    } else if (!options_.no_header) {
      set_header();
    }
    if (!is_json) note_separator();
    result_.error = ambiguity();
    if (result_.error) return std::move(result_);
    note_comments();
    if (!options_.no_header && !options_.skip_lines) note_titles();
    if (!options_.no_header && !options_.header_rows_is_given && !is_json) note_header();
    return std::move(result_);
  }

 private:
  std::string_view line_end_after(std::size_t offset) const {
    return line_end_at(sample_.text.substr(offset));
  }
  std::uint64_t lines_before(std::size_t offset) const {
    return sample_.first_line - 1 + count_line_ends(sample_.text.substr(0, offset));
  }
  /// The number of the line that starts at `offset`.
  std::string line_at(std::size_t offset) const { return std::to_string(lines_before(offset) + 1); }
  std::string first_line() const { return std::to_string(format_.lines_above + 1); }
  std::string skip_option() const { return "--skip " + std::to_string(format_.lines_above); }
  std::string role_of_first_line() const { return options_.no_header ? "a row" : "the header"; }
  void note(const std::string& text) { result_.notes.push_back(sample_.name + ": " + text); }

  void set_format() {
    format_.line_end = sample_.line_end;
    format_.ragged = options_.ragged;
    format_.keep_empty_rows = options_.keep_empty_rows;
    format_.header_rows = options_.no_header ? 0 : options_.header_rows;
    format_.footer_rows = options_.footer_rows;
    format_.has_row_names = found_.has_row_names;
    std::size_t above = comments_end_;
    if (!found_.rows.empty()) {
      const SampleRow& first = found_.rows[0];
      format_.columns = first.width() + found_.has_row_names;
      if (!line_end_after(first.end).empty()) format_.line_end = line_end_after(first.end);
      // Without a header, rows of only separators before the first other one are still rows.
      above = options_.no_header ? std::min(first.begin, comments_end_) : first.begin;
    }
    format_.shows_separator = format_.columns > 1 || options_.separator;
    format_.checks_stray_quotes =
        format_.separator == '\t' && format_.columns > 1 && !options_.quote_is_given;
    format_.lines_above = lines_before(above);
    result_.above_header = sample_.text.substr(0, above);
    result_.rows_begin = above;
  }

  void set_header() {
    Names& header = result_.header = found_.names;
    if (found_.has_row_names) header.emplace(header.begin());
    // A missing column is refused before any note on a header that is only a guess.
    for (const Names& names : wanted_) {
      if (!found_.has_names && columns_named(header, names.back()).empty()) {
        find_column(sample_.name, header, header.size(), names[0]);
      }
    }
    const SampleRow& row = found_.rows[0];
    const std::size_t next_line = row.end + line_end_after(row.end).size();
    const std::size_t end = std::max(row.end, found_.comments_end);
    result_.rows_begin = end + line_end_after(end).size();
    result_.header_text = sample_.text.substr(0, row.end).substr(row.begin);
    result_.under_header = sample_.text.substr(0, result_.rows_begin).substr(next_line);
  }

  /// The search finds no row if the first is malformed or too long, or the table is empty.
  std::optional<InputError> error_without_rows() const {
    try {
      if (RowParser(format_, sample_.text, sample_.first_line, comments_end_).next()) {
        return row_too_long(sample_.name, sample_.first_line);
      }
    } catch (const InputError& error) {
      return error;
    }
    if (options_.no_header) return std::nullopt;
    return InputError(sample_.name + " is empty: it has no header row");
  }

  /// A list of its supposed columns would only mislead, so a missing one is refused here.
  void check_json_lines() {
    const std::string advice = "line " + first_line() + ": " + std::string(kJsonLinesAdvice);
    for (const Names& key : keys_) {
      const bool exists = column_number(key[0]) ? column_number(key[0]) <= format_.columns
                                                : found_.has_names && !options_.no_header;
      if (!exists)
        throw UsageError(sample_.name + " has no column " + quote(key[0]) + "; " + advice);
    }
    if (!options_.separator) note(advice + " (-t confirms that it is a table)");
  }

  InputError error_on_possible_row(std::size_t offset) const {
    if (!wanted_.empty()) {
      return {sample_.name, format_.lines_above + 1,
              "only this row has the columns asked for, but line " + line_at(offset) +
                  " could be a row; check the names, or give " + skip_option() +
                  " if this is the header"};
    }
    return {sample_.name, lines_before(offset) + 1,
            "this could be a row, but the table seems to start on line " + first_line() +
                "; give " + skip_option() + " if it does, or else " +
                (offset < comments_end_ ? "--comment none" : "--skip 0")};
  }

  std::optional<InputError> ambiguity() const {
    if (found_.possible_row) return error_on_possible_row(*found_.possible_row);
    if (found_.first_line == LineKind::kAmbiguous) {
      return InputError(sample_.name, format_.lines_above + 1,
                        "this could be a comment or " + role_of_first_line() +
                            "; say which with --comment '#' or --comment none");
    }
    return std::nullopt;
  }

  void note_separator() {
    if (found_.tied_separator) {
      note("the separator could be " + separator_name(format_) + " or " +
           separator_name({*found_.tied_separator}) + "; using the first (-t sets it)");
    }
    if (found_.later_dialect) {
      note("reading it as one column; if " + separator_name(*found_.later_dialect) +
           " is its separator, give that with -t, and pass over any titles with --skip N");
    }
  }

  /// Whether lines at the top are taken for comments without the user's word.
  bool guesses_comments() const {
    return !options_.comment &&
           (sample_.follows_comments || (comments_end_ > 0 && !result_.above_header.empty()));
  }

  void note_comments() {
    if (found_.first_line == LineKind::kLikelyRow) {
      note("line " + first_line() + " fits the table, so it is taken for " + role_of_first_line() +
           " (--comment '#' skips it, and --comment none confirms it)");
    }
    if (found_.comments_end > 0 && !options_.comment) {
      note("taking the # lines under the header on line " + first_line() +
           " for comments, since they do not fit it (--comment PREFIX says what a comment is)");
    }
    if (options_.no_header && guesses_comments()) {
      note("taking the # lines above line " + first_line() +
           " for comments (--comment '#' confirms it, and --comment none reads them)");
    }
  }

  void note_titles() {
    if (found_.is_below_titles || guesses_comments()) {
      note("the header is on line " + first_line() +
           (sample_.preserves_lines_above ? "; keeping" : "; skipping") + " the lines above it (" +
           skip_option() + " confirms it)");
    }
    if (found_.other_header && wanted_.empty() && options_.header_rows == 1) {
      note("the header on line " + first_line() +
           " looks like a title; if so, give the columns by name, or --skip " +
           std::to_string(lines_before(*found_.other_header)) + " (" + skip_option() +
           " confirms the header)");
    }
  }

  void note_header() {
    const std::string line = "line " + first_line() + ": ";
    const std::string advice =
        "if it is a row, give --no-header (--header-rows 1 confirms it" +
        (options_.side.empty() ? ")"
                               : "; for this table alone: --" + options_.side + "-no-header)");
    const Sample sample(sample_.text, sample_.is_whole, found_.dialect);
    if (found_.has_row_names) {
      note(line +
           "the header is one name short, so the first column is taken to have no name "
           "(--header-rows 1 confirms it)");
    } else if (!keys_.empty() && wanted_.empty() &&
               looks_like_row(sample, found_.rows[0], SampleRows(found_.rows).subspan(1))) {
      result_.header_may_be_row = true;
      note(line + "the header has numbers or dates where the rows have them; " + advice);
    }
    if (const std::optional<std::size_t> taken = column_named_like_another()) {
      const std::string name(trimmed(result_.header[*taken]));
      note(line + "taking column " + std::to_string(*taken + 1) + ", which the header names " +
           quote(name) + ", and not column " + name + "; " + advice);
    }
  }

  /// The position of a key that was given as one column's number, but is the name of another.
  std::optional<std::size_t> column_named_like_another() const {
    for (const Names& key : keys_) {
      const std::size_t number = column_number(key[0]).value_or(0);
      const std::vector<std::size_t> named = columns_named(result_.header, key[0]);
      if (number > 0 && number <= format_.columns && named.size() == 1 && named[0] + 1 != number)
        return named[0];
    }
    return std::nullopt;
  }

  const RawSample& sample_;
  const TableOptions& options_;
  const std::vector<Names>& keys_;
  const std::vector<Names>& wanted_;
  const DialectSearch& found_;
  const std::size_t comments_end_ = end_of_top_comments(sample_.text, options_);
  Detection result_{.format = loose_format(found_.dialect, sample_.name)};
  TableFormat& format_ = result_.format;
};

}  // namespace

std::variant<Detection, SampleTooShort> detect_format(const RawSample& sample, TableOptions options,
                                                      const std::vector<Names>& keys) {
  if (!options.separator) options.separator = sample.declared_separator;
  if (options.escape == options.quote) options.escape.reset();  // That is a doubled quote.
  if (options.separator &&
      (options.separator == options.quote || options.separator == options.escape)) {
    throw UsageError("the separator cannot also be the quote or the escape");
  }

  WantedColumns wanted;
  for (const Names& key : keys) {
    const std::optional<std::size_t> number = column_number(key[0]);
    wanted.highest_number = std::max(wanted.highest_number, number.value_or(0));
    if (!number && !options.no_header) wanted.named.push_back(key);
  }
  const std::string_view text = whole_lines_of(sample);
  const bool is_json = is_json_lines(text);
  if (is_json) options.skip_lines = 0;  // However its lines differ, none is a title.
  DialectSearch found = search_for_dialect(text, sample.is_whole, options, wanted);
  if (const auto too_short = check_length(sample, options, found.rows.size())) return *too_short;

  // A number past the width of every row, such as a year, can only be a name.
  const std::size_t named = wanted.named.size();
  for (const Names& key : keys) {
    const auto lacks_it = [&](const SampleRow& row) { return row.width() < column_number(key[0]); };
    if (!options.no_header && std::ranges::all_of(found.rows, lacks_it))
      wanted.named.push_back(key);
  }
  if (wanted.named.size() > named) {
    found = search_for_dialect(text, sample.is_whole, options, wanted);
    if (const auto too_short = check_length(sample, options, found.rows.size())) return *too_short;
  }
  return DetectionBuilder(sample, options, keys, wanted, found).build(is_json);
}

std::optional<char> separator_declared_by(std::string_view line) {
  line = line.substr(0, line.find_first_of("\r\n"));
  if (line.size() == 7 && line.starts_with('"') && line.ends_with('"')) line = line.substr(1, 5);
  if (line.size() != 5 || !equal_ignoring_case(line.substr(0, 4), "sep=") || line[4] == '"') {
    return std::nullopt;
  }
  return line[4];
}

}  // namespace common
