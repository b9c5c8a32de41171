#include "common/table/FormattedOutput.hpp"

#include <stdexcept>
#include <utility>

#include "common/Error.hpp"

namespace common {

FormattedOutput::FormattedOutput(std::unique_ptr<File> file, const Workspace& workspace,
                                 OutputOptions options)
    : file_(std::move(file)),
      options_(std::move(options)),
      encoder_(*file_, workspace, options_.compressor_bytes),
      writer_(encoder_, workspace) {
  for (std::size_t i = 0; i < options_.inputs.size() && !model_ && options_.path != "-"; ++i) {
    if (workspace.files.is_same_file(options_.inputs[i], options_.path)) model_ = i;
  }
  replaces_model_ = model_.has_value();
  if (!model_ && options_.keep_format) model_ = 0;
  if (!model_) encoder_.set_form({.compression = compression_by_name(options_.path)});
}

OutputLink FormattedOutput::link_to(std::size_t input) {
  const std::scoped_lock lock(mutex_);
  is_model_open_ |= input == model_;
  return {*this, input == model_};
}

void FormattedOutput::set_text_form(TextForm form) {
  if (replaces_model_ && form.has_trailing_bytes) {
    throw InputError(name() + " has other bytes after its gzip data, which replacing it would " +
                     "lose; give -o a new name");
  }
  const Compression named = compression_by_name(options_.path);
  if (!replaces_model_ && (named != Compression::kNone || is_terminal())) form.compression = named;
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
  writer_.write(text);
}

void FormattedOutput::publish() {
  write("");
  const std::scoped_lock lock(mutex_);
  // A wrong guess gives a file's own bytes back, but would encode new text wrongly among them.
  if (replaces_model_ && is_encoding_guessed_ && non_ascii_input_) {
    throw InputError(name() + " was only guessed to be Windows-1252, so the text of " +
                     *non_ascii_input_ +
                     " cannot be added to it safely; name its encoding (in a join, " +
                     "with --left-encoding or --right-encoding), or give -o a new name");
  }
  writer_.finish();
  encoder_.finish();
  file_->publish();
}

bool OutputLink::is_replaced() const { return is_model_ && output_->replaces_model_; }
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
  if (!output_->has_table_ || (is_model_ && !is_blank)) output_->writer_.set_dialect(format);
  output_->has_table_ |= !is_blank;
}

void OutputLink::report_line_end(std::string_view line_end) const {
  if (!is_model_) return;
  const std::scoped_lock lock(output_->mutex_);
  output_->writer_.set_line_end(line_end);
}

void OutputLink::preserve(OutputPlace place, std::string_view lines) const {
  if (!is_model_) return;
  const std::scoped_lock lock(output_->mutex_);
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
