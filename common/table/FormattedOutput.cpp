#include "common/table/FormattedOutput.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "common/Error.hpp"

namespace common {

FormattedOutput::FormattedOutput(std::unique_ptr<File> file, const Workspace& workspace,
                                 OutputOptions options)
    : file_(std::move(file)),
      options_(std::move(options)),
      encoder_(*file_, workspace),
      above_(workspace),
      under_header_(workspace),
      other_footers_(workspace),
      skipped_(workspace),
      footer_(workspace) {
  const std::vector<std::string>& inputs = options_.inputs;
  auto kept = std::find_if(inputs.begin(), inputs.end(), [&](const std::string& input) {
    return options_.path != "-" && workspace.files.is_same_file(input, options_.path);
  });
  replaces_input_ = kept != inputs.end();
  if (!replaces_input_ && options_.keep_format) kept = inputs.begin();
  if (kept == inputs.end()) {
    encoder_.set_form({.compression = compression_by_name(options_.path)});
  } else {
    kept_name_ = *kept == "-" ? workspace.files.standard_input()->name() : *kept;
  }
}

bool FormattedOutput::claim(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  return name == kept_name_ && !std::exchange(is_claimed_, true);
}

void FormattedOutput::set_text_form(TextForm form) {
  if (replaces_input_ && form.has_trailing_bytes) {
    throw InputError(name() + " has other bytes after its gzip data, which replacing it would " +
                     "lose; give -o a new name");
  }
  const Compression named = compression_by_name(options_.path);
  if (!replaces_input_ && (named != Compression::kNone || is_terminal())) form.compression = named;
  const std::scoped_lock lock(mutex_);
  is_encoding_guessed_ = form.basis == TextForm::Basis::kGuess;
  encoder_.set_form(form);
}

void FormattedOutput::see_other_form(const std::string& name, const TextForm& form) {
  const std::scoped_lock lock(mutex_);
  if (form.has_non_ascii && form.basis == TextForm::Basis::kKnown) non_ascii_input_ = name;
}

/// A wrong guess gives a file's own bytes back, but would spell new text wrongly among them.
void FormattedOutput::refuse_mixed_encodings() const {
  if (!replaces_input_ || !is_encoding_guessed_ || !non_ascii_input_ || has_only_kept_text_) return;
  throw InputError(name() + " was only guessed to be Windows-1252, so the text of " +
                   *non_ascii_input_ +
                   " cannot be added to it safely; name its encoding (in a join, " +
                   "with --left-encoding or --right-encoding), or give -o a new name");
}

void FormattedOutput::keep(Place place, std::string_view lines) {
  const std::scoped_lock lock(mutex_);
  (place == Place::kAbove         ? above_
   : place == Place::kUnderHeader ? under_header_
   : place == Place::kSkipped     ? skipped_
                                  : footer_)
      .append(lines);
}

void FormattedOutput::restore(Place place, std::string_view row) {
  const std::scoped_lock lock(mutex_);
  // Like the header, the rows under it come from one table.
  if (!options_.restores_rows || (place == Place::kUnderHeader && (kept_name_ || has_table_)))
    return;
  SpillBuffer& rows = place == Place::kUnderHeader ? under_header_ : other_footers_;
  rows.append(row);
  rows.append("\n");
}

void FormattedOutput::follow(const TableFormat& format, bool is_kept) {
  const std::scoped_lock lock(mutex_);
  if (is_kept) {
    line_end_ = format.line_end;
    keeps_outer_rows_ = format.header_rows > 1 || format.footer_rows > 0;
  }
  if (!has_table_ || (is_kept && format.columns > 0)) dialect_ = format;
  has_table_ |= format.columns > 0;
}

void FormattedOutput::set_line_end(std::string_view line_end) {
  const std::scoped_lock lock(mutex_);
  line_end_ = line_end;
}

Dialect FormattedOutput::choose_dialect(const TableFormat& left, const TableFormat& right) {
  const std::scoped_lock lock(mutex_);
  if (keeps_outer_rows_ && !options_.restores_rows && kept_name_ != left.name) {
    throw InputError(name() +
                     " has header or footer rows, which would stand under other columns; give it "
                     "as LEFT, or give -o a new name");
  }
  has_only_kept_text_ = kept_name_ == left.name && left.name == right.name;
  const bool keeps_right = kept_name_ == right.name && left.name != right.name;
  const TableFormat& model = keeps_right ? right : left;
  const TableFormat& other = keeps_right ? left : right;
  const TableFormat& separated = model.shows_separator ? model : other;
  dialect_ = separated.spacing == Dialect::Spacing::kAligned
                 ? Dialect{.separator = '\t'}
                 : Dialect{.separator = separated.separator, .spacing = separated.spacing};
  if (kept_name_ == model.name) {
    dialect_.quote = model.quote;
    dialect_.escape = model.escape;
    dialect_.comment = model.comment;
  } else if (const Dialect bare{'\t', std::nullopt};
             left.spells_like(bare) && right.spells_like(bare)) {
    dialect_ = bare;  // No value can need quotes.
  }
  return dialect_;
}

void FormattedOutput::write(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  if (kept_name_ && !is_claimed_)
    throw std::logic_error("the output is written before its model is read");
  write_lines(above_);
  write_rows(text);
}

/// Changes the line ends between rows, but not those inside values.
void FormattedOutput::write_rows(std::string_view text) {
  constexpr std::size_t kBatchBytes = 64 << 10;
  std::string batch;
  while (line_end_ != "\n" || !under_header_.empty()) {
    const auto end = std::find_if(text.begin(), text.end(), [this](char c) {
      return tracker_.step(c) == FieldTracker::Role::kLineEnd && c == '\n';
    });
    if (end == text.end()) break;
    batch.append(text.begin(), end).append(line_end_);
    text = {end + 1, text.end()};
    if (batch.size() < kBatchBytes && under_header_.empty()) continue;
    encoder_.write(batch);
    batch.clear();
    write_lines(under_header_);
  }
  encoder_.write(batch);
  encoder_.write(text);
}

void FormattedOutput::write_lines(SpillBuffer& lines) {
  char last = '\n';
  lines.drain([&](std::string_view text) {
    encoder_.write(text);
    last = text.back();
  });
  if (!is_line_end(last)) encoder_.write(line_end_);
}

void FormattedOutput::publish() {
  write("");
  const std::scoped_lock lock(mutex_);
  refuse_mixed_encodings();
  write_lines(under_header_);
  other_footers_.drain([this](std::string_view rows) { write_rows(rows); });
  write_lines(skipped_);
  write_lines(footer_);
  encoder_.finish();
  file_->publish();
}

std::size_t FormattedOutput::read(std::span<char> /*buffer*/) {
  throw IoError("read", name(), EBADF);
}

std::size_t FormattedOutput::read_at(std::uint64_t /*offset*/, std::span<char> buffer) {
  return read(buffer);
}

void FormattedOutput::write_at(std::uint64_t /*offset*/, std::string_view /*bytes*/) {
  throw IoError("seek in", name(), ESPIPE);
}

void FormattedOutput::truncate(std::uint64_t size) { write_at(size, ""); }

}  // namespace common
