#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/NoteSink.hpp"
#include "common/io/File.hpp"
#include "common/table/OutputLink.hpp"
#include "common/table/ReplacedInput.hpp"
#include "common/table/TableWriter.hpp"
#include "common/text/TextEncoder.hpp"

namespace common {

struct OutputOptions {
  std::string path;                 ///< Empty or "-" for standard output.
  std::vector<std::string> inputs;  ///< Their paths.
  bool keep_format = false;         ///< That of the first input, unless the output replaces one.
  /// It has the extra header rows and footer rows of inputs other than the model too.
  bool takes_extra_rows = false;
  std::size_t compressor_bytes = 0;  ///< See compressor_share_bytes.
  std::optional<char> separator;     ///< For a table, in place of that of its rows.
  NoteSink note = [](const std::string&) {};
};

/// Takes the header and rows of a result, as UTF-8 with LF, and saves them as the user expects:
/// compressed if the name says so, and in the format of its *model*, if it has one. That is the
/// first input that it replaces, or else the first of all under `keep_format`.
///
/// The model must have been opened before the first `write`, and read to its end before `publish`.
/// What its format cannot hold throws before that, so the input is never harmed. Nor is an input
/// replaced that ReplacedInput refuses.
class FormattedOutput final : public Sink {
 public:
  FormattedOutput(std::unique_ptr<File> file, const Workspace& workspace, OutputOptions options);

  /// For the reader of `options.inputs[input]`.
  OutputLink link_to(std::size_t input);
  /// The position of the model in `options.inputs`.
  std::optional<std::size_t> model() const { return model_; }

  const std::string& name() const { return file_->name(); }
  bool is_terminal() const { return file_->is_terminal(); }

  /// For rows that are not in the dialect of the inputs. Call it once those are open.
  void set_dialect(const Dialect& dialect);
  void write(std::string_view text) override;
  /// See File::publish.
  void publish();

 private:
  friend class OutputLink;

  void set_text_form(TextForm form);
  /// Before the first text of a table, when its dialect is known.
  void start_table(std::string_view text);

  std::unique_ptr<File> file_;
  OutputOptions options_;
  std::optional<std::size_t> model_;
  std::optional<ReplacedInput> replaced_;  ///< The model, if the output is written over it.

  std::mutex mutex_;  ///< Guards all below.
  TextEncoder encoder_;
  TableWriter writer_;
  bool is_model_open_ = false;
  bool has_table_ = false;    ///< An input that is not blank has been opened.
  bool has_columns_ = false;  ///< One of them has two columns or more.
  bool has_started_ = false;
  bool is_encoding_guessed_ = false;            ///< That of the model.
  std::optional<std::string> non_ascii_input_;  ///< Another one, whose encoding is known.
};

}  // namespace common
