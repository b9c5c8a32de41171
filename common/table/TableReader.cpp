#include "common/table/TableReader.hpp"

#include <algorithm>
#include <utility>
#include <variant>

#include "common/bytes/ByteBlock.hpp"
#include "common/table/FooterFilter.hpp"
#include "common/table/detect/Detection.hpp"
#include "common/table/parse/MalformedRow.hpp"
#include "common/table/parse/Missing.hpp"
#include "common/table/parse/RowChunks.hpp"

namespace common {
namespace {

constexpr std::size_t kFirstSampleBytes = 16 << 10;
constexpr std::size_t kGlanceBytes = 4 << 10;
constexpr std::size_t kSurplusSampleBytes = 256 << 10;

std::shared_ptr<Doubts> start_doubts(const std::string& table, const TableOptions& options) {
  std::vector<RowKind> settled;
  if (options.quote_is_given || options.escape_is_given)
    settled.push_back(RowKind::kTextAfterQuote);
  if (options.footer_rows_is_given || options.footer_rows > 0) settled.push_back(RowKind::kTotals);
  auto doubts = std::make_shared<Doubts>(
      Doubts::Options{table, options.text.note, options.strict, options.side, std::move(settled)});
  if (options.log != nullptr) options.log->tables.push_back(doubts);
  return doubts;
}

TextOptions text_options_for(const TableOptions& options, OutputLink output, Doubts& doubts) {
  TextOptions text = options.text;
  text.is_replaced = output.is_replaced();
  text.note = [&doubts](const std::string& note) { doubts.add_guess(note); };
  return text;
}

}  // namespace

TableReader::TableReader(std::unique_ptr<Source> source, const TableOptions& options,
                         const Names& key_columns, OutputLink output, const Names& whole_names,
                         const TableLayout* wanted)
    : format_(loose_format({}, source->name())),
      output_(output),
      doubts_(start_doubts(format_.name, options)),
      bad_rows_(options.log != nullptr ? &options.log->bad_rows : nullptr),
      chunks_(std::make_unique<TextDecoder>(std::move(source),
                                            text_options_for(options, output, *doubts_),
                                            [this](const TextForm& form) {
                                              format_.text = form;
                                              output_.report_text_form(format_.name, form);
                                            })) {
  std::vector<Names> keys;
  for (std::size_t i = 0; i < key_columns.size(); ++i) {
    keys.push_back({key_columns[i]});
    if (i < whole_names.size() && !whole_names[i].empty()) keys[i].push_back(whole_names[i]);
  }
  Detection detected = detect(options, keys);
  detected.format.text = format_.text;
  format_ = std::move(detected.format);
  for (const std::string& note : detected.notes) doubts_->add_guess(note);
  if (detected.error) throw InputError(*detected.error);

  header_ = std::move(detected.header);
  header_text_ = detected.header_text;
  blank_ = format_.columns == 0;
  const bool is_aligned = format_.spacing == Dialect::Spacing::kAligned;
  format_.has_named_keys =
      std::ranges::any_of(key_columns, [](const std::string& key) { return !column_number(key); });
  // A single word on the first line may as well be a title.
  if (is_aligned && !header_.empty() && (format_.columns > 1 || format_.has_named_keys))
    format_.last_column = format_.columns;
  if (header_.size() > 1 && !detected.header_may_be_row)
    format_.header = {detected.header_text, format_};
  format_.sets_bad_rows_aside = !options.bad_rows.empty();

  output_.preserve(OutputPlace::kAbove, detected.above_header);
  output_.preserve(OutputPlace::kHeaderComments, detected.under_header);
  skip(chunks_.peek(0).substr(0, detected.rows_begin));
  format_.first_row = header_.empty() ? line_around(chunks_.peek(0), 0) : header_text_;
  skip_extra_header_rows();
  format_.first_row_line = line_;
  output_.report_table_format(format_);
  wanted != nullptr && !blank_ ? match_layout(*wanted, options.text.note) : find_keys(keys);

  if (format_.footer_rows > 0) {
    chunks_ = ChunkReader(
        std::make_unique<FooterFilter>(std::move(chunks_), format_, output_, rewriter(),
                                       options.log != nullptr ? &options.log->workspace : nullptr));
  }
  if (!format_.ragged) count_surplus_fields();
  if (!options.quote_is_given) find_quoted_key();
  doubts_->report_guesses();
}

void TableReader::find_keys(const std::vector<Names>& keys) {
  if (blank_) {
    // Such a table has whichever columns are asked for.
    for (const Names& names : keys) {
      format_.columns =
          std::clamp(column_number(names[0]).value_or(1), format_.columns, kMaxColumns);
    }
  }
  for (const Names& names : keys) {
    const bool is_whole = !columns_named(header_, names.back()).empty();
    keys_.push_back(
        find_column(format_.name, header_, format_.columns, is_whole ? names.back() : names[0]));
  }
}

void TableReader::match_layout(const TableLayout& wanted, const NoteSink& note) {
  const std::vector<std::size_t> order = match_columns(layout(), wanted);
  for (const std::size_t key : wanted.keys) keys_.push_back(order.empty() ? key : order[key]);

  std::string difference = order.empty() ? "" : "its columns in another order";
  if (!format_.has_same_syntax(wanted.dialect)) {
    difference.append(order.empty() ? "" : " and ")
        .append("another separator (" + separator_name(format_) + ')');
  }
  if (difference.empty()) return;
  rewriter_.emplace(wanted.dialect, order);
  // This is no doubt: nothing is guessed, and no option would settle it.
  note(format_.name + " has " + difference + "; rewriting its rows to match " + wanted.name);
}

void TableReader::count_surplus_fields() {
  TableFormat any_width = format_of_any_width(format_);
  any_width.header = format_.header;
  // Nearly always a glance shows that there are none, and nothing has to be read ahead.
  for (const std::size_t bytes : {kGlanceBytes, kSurplusSampleBytes}) {
    std::vector<std::size_t> surplus;
    for (RowParser rows(any_width, peek_rows_within(format_, bytes), 1); rows.next_in_sample();) {
      if (width_without_surplus(rows.fields(), format_.columns) != format_.columns) continue;
      surplus.push_back(rows.fields().size() - format_.columns);
    }
    if (surplus.empty()) continue;
    // An unquoted separator adds a field, so the least is right unless most rows agree on more.
    std::ranges::sort(surplus);
    const std::size_t median = surplus[surplus.size() / 2];
    const bool is_usual = 3 * std::ranges::count(surplus, median) > 2 * std::ssize(surplus);
    format_.surplus_fields = is_usual ? median : surplus[0];
    if (format_.surplus_fields == 0) return;
  }
}

void TableReader::find_quoted_key() {
  const std::string_view text = peek_rows_within(format_, kFirstSampleBytes);
  const auto is_quoted = [&](std::size_t column) {
    bool has_key = false;
    for (RowParser rows(format_, text, 1); rows.next_in_sample();) {
      if (is_missing(rows.field(column))) continue;
      if (!is_in_single_quotes(rows.field(column))) return false;
      has_key = true;
    }
    return has_key;
  };
  if (const auto key = std::ranges::find_if(keys_, is_quoted); key != keys_.end())
    format_.quoted_key = *key;
}

void TableReader::skip_preamble(std::uint64_t lines, RawSample& sample) {
  for (std::string_view line = peek_line(); !line.empty(); line = peek_line()) {
    const bool is_blank = line.find_first_not_of(" \r\n") == std::string_view::npos;
    if (!sample.declared_separator && separator_declared_by(line)) {
      sample.declared_separator = separator_declared_by(line);
    } else if (line_ > lines && !is_blank) {
      break;
    }
    if (is_line_end(line.back())) sample.line_end = line.substr(find_line_end(line));
    output_.preserve(OutputPlace::kAbove, skip(line));
  }
}

Detection TableReader::detect(const TableOptions& options, const std::vector<Names>& keys) {
  RawSample sample{.name = format_.name, .preserves_lines_above = output_.is_model()};
  skip_preamble(options.skip_lines.value_or(0), sample);
  for (std::size_t size = kFirstSampleBytes;;) {
    sample.text = chunks_.peek(size);
    sample.is_whole = chunks_.source() == nullptr;
    sample.first_line = line_;
    std::variant<Detection, SampleTooShort> result = detect_format(sample, options, keys);
    if (auto* detected = std::get_if<Detection>(&result)) return std::move(*detected);
    if (const std::size_t comments = std::get<SampleTooShort>(result).comment_bytes; comments > 0) {
      output_.preserve(OutputPlace::kAbove, skip(sample.text.substr(0, comments)));
      sample.follows_comments = true;
    } else {
      size *= 2;
    }
  }
}

void TableReader::skip_extra_header_rows() {
  const TableFormat any_width = format_of_any_width(format_);
  for (std::size_t count = 1; count < format_.header_rows;) {
    const std::string_view text = peek_rows(any_width, kFirstSampleBytes);
    if (text.empty()) break;
    RowParser rows(any_width, text, line_);
    for (; count < format_.header_rows && rows.next(); ++count) {
      output_.add_extra_row(OutputPlace::kUnderHeader, rows.row());
    }
    // The parser stops between CR and LF.
    const std::size_t end = rows.position() + text.substr(rows.position() - 1).starts_with("\r\n");
    output_.preserve(OutputPlace::kUnderHeader, skip(text.substr(0, end)));
  }
}

bool TableReader::read(Chunk& chunk, const ChunkRequest& request) {
  chunk.first_line = line_;
  if (!read_whole_rows(chunks_, chunk, request, format_)) return false;
  const std::string_view ahead = chunks_.peek(Chunk::kMaxRestBytes + 1);
  chunk.rest.reset();
  if (ahead.size() <= Chunk::kMaxRestBytes) chunk.rest = ahead;
  given_bytes_ += chunk.text.size();
  if (ahead.empty()) doubts_->set_size(given_bytes_);

  // A decoder has counted the lines already, but also those of the rows read ahead.
  const auto* decoder = dynamic_cast<const TextDecoder*>(chunks_.source());
  line_ = decoder != nullptr && ahead.size() < chunk.text.size()
              ? decoder->line() - count_line_ends(ahead)
              : line_ + count_line_ends(chunk.text.view());
  if (output_.is_model()) preserve_skipped_lines(chunk);
  return true;
}

void TableReader::look_ahead(Chunk& chunk, std::size_t bytes) {
  chunk.first_line = line_;
  chunk.text.clear();
  chunk.text.append(peek_rows(format_, bytes));
}

/// Chunks are parsed out of order, and some twice, so this takes a pass of its own.
void TableReader::preserve_skipped_lines(const Chunk& chunk) {
  TableFormat any_width = format_of_any_width(format_);
  if (preserves_header_repeats_ && !format_.sets_bad_rows_aside) any_width.header = format_.header;
  if (!preserves_empty_rows_) any_width.keep_empty_rows = true;
  // With the usual width, regular rows come from an index, and a line of spaces is a value if
  // there is a single column.
  any_width.columns = format_.columns;
  any_width.takes_any_width = true;
  const std::string_view text = chunk.text.view();
  const char* gap = text.data();
  const auto preserve_until = [&](const char* end) {
    if (gap < end) output_.preserve(OutputPlace::kSkipped, {gap, end});
  };
  try {
    for (RowParser rows(any_width, text, 1); rows.next();) {
      preserve_until(rows.row().data());
      gap = rows.row().data() + rows.row().size();
      gap += line_end_at({gap, text.data() + text.size()}).size();
    }
    preserve_until(text.data() + text.size());
  } catch (const InputError&) {
    // The real reading will refuse the row too, and in its turn.
  }
}

std::string_view TableReader::peek_line() {
  for (std::size_t size = 0;; size = 2 * size + kFirstSampleBytes) {
    const std::string_view text = chunks_.peek(size);
    const std::size_t end = find_line_end(text);
    if (end + 1 < text.size() || !chunks_.source()) {
      return text.substr(0, end + line_end_at(text.substr(end)).size());
    }
    if (end > kMaxRecordBytes) throw row_too_long(format_.name, line_);
  }
}

std::string_view TableReader::peek_rows_within(const TableFormat& format, std::size_t bytes) {
  const std::string_view text = chunks_.peek(bytes + 1);
  return text.size() <= bytes ? text
                              : text.substr(0, end_of_whole_rows(text.substr(0, bytes), format));
}

std::string_view TableReader::peek_rows(const TableFormat& format, std::size_t bytes) {
  for (;; bytes *= 2) {
    const std::string_view rows = peek_rows_within(format, bytes);
    // It is for `read` to refuse a row that is too long.
    if (!rows.empty() || chunks_.at_end() || bytes > kMaxRecordBytes) return rows;
  }
}

std::string_view TableReader::skip(std::string_view text) {
  line_ += count_line_ends(text);
  chunks_.skip(text.size());
  return text;
}

}  // namespace common
