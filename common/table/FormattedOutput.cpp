#include "common/table/FormattedOutput.hpp"

#include <stdexcept>
#include <utility>

#include "common/Error.hpp"
#include "common/compression/Codec.hpp"
#include "common/io/Paths.hpp"
#include "common/table/detect/Detection.hpp"

namespace common {
namespace {

/// What the ending of `path` promises, if a table in `dialect` that starts so is not that; else "".
std::string_view format_wrongly_named_by(std::string_view path, const Dialect& dialect,
                                         std::string_view start) {
  if (const Compression named = compression_by_name(path); named != Compression::kNone) {
    path.remove_suffix(codec_of(named).extension.size());
  }
  const bool has_tabs = dialect.separator == '\t';
  if (has_extension(path, ".tsv") && !has_tabs) return "TSV";
  if (has_extension(path, ".csv") && has_tabs) return "CSV";
  // JSON Lines that were read as a table come out as they went in.
  const bool names_json = has_extension(path, ".json") || has_extension(path, ".jsonl");
  return names_json && !start.starts_with('{') ? "JSON" : "";
}

}  // namespace

FormattedOutput::FormattedOutput(std::unique_ptr<File> file, const Workspace& workspace,
                                 OutputOptions options)
    : file_(std::move(file)),
      options_(std::move(options)),
      encoder_(*file_, workspace, options_.compressor_bytes),
      writer_(encoder_, workspace) {
  for (std::size_t i = 0; i < options_.inputs.size() && !model_ && options_.path != "-"; ++i) {
    if (workspace.files.is_same_file(options_.inputs[i], options_.path)) model_ = i;
  }
  if (model_) {
    const ReplacedInput& replaced = replaced_.emplace(workspace.files, options_.path);
    file_->check_before_replacing([&replaced] { replaced.require_unchanged(); });
  }
  if (!model_ && options_.keep_format) model_ = 0;
  if (!model_) encoder_.set_form({.compression = compression_by_name(options_.path)});
}

OutputLink FormattedOutput::link_to(std::size_t input) {
  const std::scoped_lock lock(mutex_);
  is_model_open_ |= input == model_;
  return {*this, input == model_};
}

void FormattedOutput::set_text_form(TextForm form) {
  if (replaced_ && form.ending == Ending::kTrailingBytes) {
    throw InputError(name() + " has other bytes after its " + name_of(form.compression) +
                     " data, which replacing it would lose; give -o a new name");
  }
  if (replaced_ && form.ending == Ending::kNoEndMarker) {
    throw InputError(name() + " has no BGZF end marker, so it may be cut short, which replacing " +
                     "it would hide; give -o a new name");
  }
  const Compression named = compression_by_name(options_.path);
  const bool suits_name = named == Compression::kNone ? !is_terminal()
                                                      : named == Compression::kGzip &&
                                                            form.compression == Compression::kBgzf;
  if (!replaced_ && !suits_name) form.compression = named;
  is_encoding_guessed_ = form.basis == TextForm::Basis::kGuess;
  encoder_.set_form(form);
}

void FormattedOutput::set_dialect(const Dialect& dialect) {
  const std::scoped_lock lock(mutex_);
  writer_.set_dialect(dialect);
}

void FormattedOutput::write(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  if (model_ && !is_model_open_) {
    throw std::logic_error("the output is written before its model is read");
  }
  if (has_table_ && !std::exchange(has_started_, true)) start_table(text);
  writer_.write(text);
}

void FormattedOutput::start_table(std::string_view text) {
  if (options_.separator) {
    const Dialect kept = model_ ? writer_.dialect() : Dialect();
    const Dialect dialect{.separator = *options_.separator,
                          .quote = kept.quote,
                          .escape = kept.escape,
                          .comment = kept.comment};
    if (dialect.separator == dialect.quote || dialect.separator == dialect.escape) {
      throw UsageError("--output-separator is the quote or the escape that the output keeps");
    }
    return writer_.convert_to(dialect);
  }
  const std::string_view named = format_wrongly_named_by(options_.path, writer_.dialect(), text);
  if (named.empty() || !has_columns_ || replaced_) return;
  options_.note(name() + " is named as " + std::string(named) +
                ", but gets a table whose separator is " + separator_name(writer_.dialect()) +
                (named == "TSV"   ? "; --output-separator tab writes TSV"
                 : named == "CSV" ? "; --output-separator , writes CSV"
                                  : "; --output-separator confirms that a table is meant"));
}

void FormattedOutput::publish() {
  write("");
  const std::scoped_lock lock(mutex_);
  // A wrong guess gives a file's own bytes back, but would encode new text wrongly among them.
  if (replaced_ && is_encoding_guessed_ && non_ascii_input_) {
    throw InputError(name() + " was only guessed to be Windows-1252, so the text of " +
                     *non_ascii_input_ +
                     " cannot be added to it safely; name its encoding (in a join, " +
                     "with --left-encoding or --right-encoding), or give -o a new name");
  }
  writer_.finish();
  encoder_.finish();
  file_->publish();
}

bool OutputLink::is_replaced() const { return is_model_ && output_->replaced_; }
bool OutputLink::has_model() const { return output_ != nullptr && output_->model_; }
bool OutputLink::keeps_format() const {
  return output_ != nullptr && output_->options_.keep_format;
}

void OutputLink::report_text_form(const std::string& name, const TextForm& form) const {
  if (output_ == nullptr) return;
  const std::scoped_lock lock(output_->mutex_);
  if (is_model_) {
    output_->set_text_form(form);
  } else if (form.has_non_ascii && form.basis == TextForm::Basis::kKnown) {
    output_->non_ascii_input_ = name;
  }
}

void OutputLink::report_table_format(const TableFormat& format) const {
  if (output_ == nullptr) return;
  report_line_end(format.line_end);
  const std::scoped_lock lock(output_->mutex_);
  const bool is_blank = format.columns == 0;
  if (!output_->has_table_ || (is_model_ && !is_blank)) output_->writer_.set_format(format);
  output_->has_table_ |= !is_blank;
  output_->has_columns_ |= format.columns > 1;
}

void OutputLink::report_line_end(std::string_view line_end) const {
  if (!is_model_) return;
  const std::scoped_lock lock(output_->mutex_);
  output_->writer_.set_line_end(line_end);
}

void OutputLink::preserve(OutputPlace place, std::string_view lines) const {
  if (!is_model_) return;
  const std::scoped_lock lock(output_->mutex_);
  const std::optional<char> separator = output_->options_.separator;
  if (separator && place == OutputPlace::kAbove && separator_declared_by(lines)) {
    std::string declaration(lines);
    declaration[declaration.find('=') + 1] = *separator;
    return output_->writer_.add_lines(place, declaration);
  }
  output_->writer_.add_lines(place, lines);
}

void OutputLink::add_extra_row(OutputPlace place, std::string_view row) const {
  if (output_ == nullptr || is_model_ || !output_->options_.takes_extra_rows) return;
  const std::scoped_lock lock(output_->mutex_);
  // Like the header, the rows under it come from one table.
  if (place == OutputPlace::kUnderHeader && (output_->model_ || output_->has_table_)) return;
  output_->writer_.add_row(place, row);
}

}  // namespace common
