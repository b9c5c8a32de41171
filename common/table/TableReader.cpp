#include "common/table/TableReader.hpp"

#include <algorithm>
#include <functional>
#include <mutex>
#include <utility>
#include <variant>

#include "common/bytes/ByteBlock.hpp"
#include "common/table/detect/Detection.hpp"
#include "common/table/parse/DialectEndFinder.hpp"
#include "common/table/parse/MalformedRow.hpp"
#include "common/table/parse/RowEndFinder.hpp"

namespace common {
namespace {

constexpr std::size_t kFirstSampleBytes = 16 << 10;

NoteSink each_note_once(NoteSink note) {
  struct Said {
    std::mutex mutex;
    Names notes;
  };
  return [note = std::move(note), said = std::make_shared<Said>()](const std::string& text) {
    const std::scoped_lock lock(said->mutex);
    if (std::find(said->notes.begin(), said->notes.end(), text) != said->notes.end()) return;
    said->notes.push_back(text);
    note(text);
  };
}

TextOptions text_options_for(const TableOptions& options, OutputLink output) {
  TextOptions text = options.text;
  text.is_replaced = output.is_replaced();
  return text;
}

/// Calls `use` with a new ChunkReader::FindEnd for `format`.
template <typename Use>
auto with_end_finder(const TableFormat& format, const Use& use) {
  return format.is_ordinary() && format.footer_rows == 0 ? use(RowEndFinder(format.separator))
                                                         : use(DialectEndFinder(format));
}

}  // namespace

TableReader::TableReader(std::unique_ptr<Source> source, const TableOptions& options,
                         const Names& key_columns, OutputLink output, const Names& whole_names)
    : format_(loose_format({}, source->name())),
      output_(output),
      chunks_(std::make_unique<TextDecoder>(std::move(source), text_options_for(options, output),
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
  format_.note = each_note_once(options.text.note);
  for (const std::string& note : detected.notes) format_.note(note);
  if (detected.error) throw InputError(*detected.error);

  header_ = std::move(detected.header);
  header_text_ = detected.header_text;
  output_.preserve(OutputPlace::kAbove, detected.above_header);
  output_.preserve(OutputPlace::kUnderHeader, detected.under_header);
  skip(chunks_.peek(0).substr(0, detected.rows_begin));
  skip_extra_header_rows();
  format_.first_row_line = line_;
  output_.report_table_format(format_);

  blank_ = format_.columns == 0;
  if (blank_) {
    // Such a table has whichever columns are asked for.
    for (const std::string& column : key_columns) {
      format_.columns = std::clamp(column_number(column).value_or(1), format_.columns, kMaxColumns);
    }
  }
  for (const Names& names : keys) {
    const bool is_whole = !columns_named(header_, names.back()).empty();
    keys_.push_back(
        find_column(format_.name, header_, format_.columns, is_whole ? names.back() : names[0]));
  }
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
  const TableFormat any_width = format_of_any_width();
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
  const ChunkReader::Result result = with_end_finder(format_, [&](auto finder) {
    const ChunkReader::Result result = chunks_.read(chunk.text, request, std::ref(finder));
    if (result != ChunkReader::Result::kRecordTooLong) return result;
    const std::size_t quote = finder.open_quote();
    if (quote == std::string_view::npos) throw row_too_long(format_.name, line_);
    const std::string_view text = chunk.text.view();
    throw InputError(format_.name, line_ + count_line_ends(text.substr(0, quote)),
                     "a quote opens here and does not close within " + std::string(kMaxRecordText) +
                         "; " + advice_on_open_quote(line_around(text, quote), format_));
  });
  if (result == ChunkReader::Result::kEnd) return false;

  // The decoder has counted the lines already, but also those of the rows read ahead.
  const auto* decoder = static_cast<const TextDecoder*>(chunks_.source());
  const std::string_view ahead = chunks_.peek(0);
  line_ = decoder != nullptr && ahead.size() < chunk.text.size()
              ? decoder->line() - count_line_ends(ahead)
              : line_ + count_line_ends(chunk.text.view());
  if (chunks_.at_end()) remove_footer(chunk);
  if (output_.is_model()) preserve_skipped_lines(chunk);
  return !chunk.text.empty();
}

void TableReader::look_ahead(Chunk& chunk, std::size_t bytes) {
  chunk.first_line = line_;
  chunk.text.clear();
  chunk.text.append(peek_rows(format_, bytes));
}

void TableReader::remove_footer(Chunk& chunk) {
  const std::string_view text = chunk.text.view();
  const std::size_t begin = DialectEndFinder::footer_in(text, format_);
  const TableFormat any_width = format_of_any_width();
  // Parsing also refuses an open quote, which would make a footer of all the rows after it.
  for (RowParser rows(any_width, text, chunk.first_line, begin); rows.next();) {
    output_.add_extra_row(OutputPlace::kFooter, rows.row());
  }
  output_.preserve(OutputPlace::kFooter, text.substr(begin));
  chunk.text.end_at(text.data() + begin);
}

/// Chunks are parsed out of order, and some twice, so this takes a pass of its own.
void TableReader::preserve_skipped_lines(const Chunk& chunk) {
  TableFormat any_width = format_of_any_width();
  // Under a single column, a line of spaces is a value.
  any_width.columns = format_.columns == 1 ? 1 : 0;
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

std::string_view TableReader::peek_rows(const TableFormat& format, std::size_t bytes) {
  for (;; bytes *= 2) {
    const std::string_view text = chunks_.peek(bytes + 1);
    if (text.size() <= bytes) return text.substr(0, DialectEndFinder::footer_in(text, format));
    const std::size_t end =
        with_end_finder(format, [&](auto finder) { return finder(text.substr(0, bytes), 0); });
    // It is for `read` to refuse a row that is too long.
    if (end > 0 || bytes > kMaxRecordBytes) return text.substr(0, end);
  }
}

std::string_view TableReader::skip(std::string_view text) {
  line_ += count_line_ends(text);
  chunks_.skip(text.size());
  return text;
}

TableFormat TableReader::format_of_any_width() const {
  TableFormat format = loose_format(format_, format_.name);
  format.keep_empty_rows = format_.keep_empty_rows;
  return format;
}

}  // namespace common
