#include "common/table/TableReader.hpp"

#include <algorithm>
#include <functional>
#include <mutex>
#include <utility>

#include "common/table/FormattedOutput.hpp"
#include "common/table/parse/DialectEndFinder.hpp"
#include "common/table/parse/MalformedRow.hpp"
#include "common/table/parse/RowEndFinder.hpp"

namespace common {
namespace {

using Place = FormattedOutput::Place;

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

TextOptions text_options_for(const TableOptions& options, bool is_replaced) {
  TextOptions text = options.text;
  text.is_replaced = is_replaced;
  return text;
}

}  // namespace

TableReader::TableReader(std::unique_ptr<Source> source, const TableOptions& options,
                         const Names& key_columns, FormattedOutput* output,
                         const Names& whole_names)
    : format_(loose_format({}, source->name())),
      output_(output),
      is_kept_(output != nullptr && output->claim(format_.name)),
      chunks_(std::make_unique<TextDecoder>(
          std::move(source), text_options_for(options, is_kept_ && output->replaces_input()),
          [this](const TextForm& form) {
            format_.text = form;
            if (is_kept_) {
              output_->set_text_form(form);
            } else if (output_ != nullptr) {
              output_->see_other_form(format_.name, form);
            }
          })) {
  format_.note = each_note_once(options.text.note);
  read_head(options, key_columns, whole_names);
  blank_ = format_.columns == 0;
  if (blank_) {
    // Such a table has whichever columns are asked for.
    for (const std::string& column : key_columns) {
      format_.columns = std::clamp(column_number(column).value_or(1), format_.columns, kMaxColumns);
    }
  }
  for (std::size_t i = 0; i < key_columns.size(); ++i) {
    const bool is_whole = i < whole_names.size() && !whole_names[i].empty() &&
                          !columns_named(header_, whole_names[i]).empty();
    keys_.push_back(find_column(format_.name, header_, format_.columns,
                                is_whole ? whole_names[i] : key_columns[i]));
  }
}

InputError TableReader::too_long() const {
  return {format_.name, line_,
          "the row is longer than the limit of " + std::string(kMaxRecordText)};
}

TableFormat TableReader::format_of_any_width() const {
  TableFormat format = loose_format(format_, format_.name);
  format.keep_empty_rows = format_.keep_empty_rows;
  return format;
}

template <typename Use>
auto TableReader::with_end_finder(const Use& use) const {
  return format_.is_ordinary() && format_.footer_rows == 0 ? use(RowEndFinder(format_.separator))
                                                           : use(DialectEndFinder(format_));
}

bool TableReader::read(Chunk& chunk, const ChunkRequest& request) {
  chunk.first_line = line_;
  const ChunkReader::Result result = with_end_finder([&](auto finder) {
    const ChunkReader::Result result = chunks_.read(chunk.text, request, std::ref(finder));
    if (result != ChunkReader::Result::kRecordTooLong) return result;
    const std::size_t quote = finder.open_quote();
    if (quote == std::string_view::npos) throw too_long();
    const std::string_view text = chunk.text.view();
    throw InputError(format_.name, line_ + count_line_ends(text.substr(0, quote)),
                     "a quote opens here and does not close within " + std::string(kMaxRecordText) +
                         "; " + advice_on_open_quote(line_around(text, quote), format_));
  });
  if (result == ChunkReader::Result::kEnd) return false;

  // The decoder has counted the lines already, but also those of the rows kept for next time.
  const auto* decoder = static_cast<const TextDecoder*>(chunks_.source());
  const std::string_view ahead = chunks_.peek(0);
  line_ = decoder != nullptr && ahead.size() < chunk.text.size()
              ? decoder->line() - count_line_ends(ahead)
              : line_ + count_line_ends(chunk.text.view());
  if (chunks_.at_end()) set_footer_aside(chunk);
  if (is_kept_) keep_skipped_lines(chunk);
  return !chunk.text.empty();
}

void TableReader::look_ahead(Chunk& chunk, std::size_t bytes) {
  chunk.first_line = line_;
  chunk.text.clear();
  for (;; bytes *= 2) {
    const std::string_view text = chunks_.peek(bytes + 1);
    const bool is_rest = text.size() <= bytes;
    const std::size_t end =
        is_rest ? DialectEndFinder::footer_in(text, format_)
                : with_end_finder([&](auto finder) { return finder(text.substr(0, bytes), 0); });
    // It is for `read` to refuse a row that is too long.
    if (end > 0 || is_rest || bytes > kMaxRecordBytes)
      return chunk.text.append(text.substr(0, end));
  }
}

void TableReader::set_footer_aside(Chunk& chunk) {
  const std::string_view text = chunk.text.view();
  const std::size_t begin = DialectEndFinder::footer_in(text, format_);
  const TableFormat any_width = format_of_any_width();
  // Parsing also refuses an open quote, which would make a footer of all the rows after it.
  for (RowParser rows(any_width, text, chunk.first_line, begin); rows.next();) {
    if (output_ != nullptr && !is_kept_) output_->restore(Place::kFooter, rows.row());
  }
  if (is_kept_) output_->keep(Place::kFooter, text.substr(begin));
  chunk.text.end_at(text.data() + begin);
}

/// Chunks are parsed out of order, and some twice, so this takes a pass of its own.
void TableReader::keep_skipped_lines(const Chunk& chunk) {
  TableFormat any_width = format_of_any_width();
  // Under a single column, a line of spaces is a value.
  any_width.columns = format_.columns == 1 ? 1 : 0;
  const std::string_view text = chunk.text.view();
  const char* gap = text.data();
  const auto keep_until = [&](const char* end) {
    if (gap < end) output_->keep(Place::kSkipped, {gap, end});
  };
  try {
    for (RowParser rows(any_width, text, 1); rows.next();) {
      keep_until(rows.row().data());
      gap = rows.row().data() + rows.row().size();
      gap += line_end_at({gap, text.data() + text.size()}).size();
    }
    keep_until(text.data() + text.size());
  } catch (const InputError&) {
    // The real reading will refuse the row too, and in its turn.
  }
}

}  // namespace common
