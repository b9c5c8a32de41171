#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/io/SpillBuffer.hpp"
#include "common/table/parse/TableFormat.hpp"
#include "common/text/TextEncoder.hpp"

namespace common {

struct OutputOptions {
  std::string path;                 ///< Empty or "-" for standard output.
  std::vector<std::string> inputs;  ///< Their paths.
  bool keep_format = false;         ///< That of the first input, unless the output replaces one.
  /// Further header rows and footers go back in place even if no form is kept.
  bool restores_rows = false;
};

/// Takes the header and rows of a result, as UTF-8 with LF, and saves them as the user expects:
/// compressed if the name says so, and in the form of the input that it replaces, if any. That
/// "kept" input also gives it all its text that is not data, to put around the rows:
///
///     kAbove, the header, kUnderHeader, the rows, kSkipped, kFooter
///
/// The kept input must have been opened before the first `write`, and read to its end before
/// `publish`. What cannot be kept throws before that, so the input is never harmed.
class FormattedOutput final : public File {
 public:
  FormattedOutput(std::unique_ptr<File> file, const Workspace& workspace, OutputOptions options);

  void write(std::string_view text) override;
  void publish() override;

  /// How to spell rows that are made from those of two tables. Call it before `write`.
  Dialect choose_dialect(const TableFormat& left, const TableFormat& right);

  // For the readers of the inputs, on any thread.

  enum class Place { kAbove, kUnderHeader, kSkipped, kFooter };

  /// Whether the input of this name is the kept one. It says yes only once.
  bool claim(const std::string& name);
  bool has_kept_input() const { return kept_name_.has_value(); }
  bool replaces_input() const { return replaces_input_; }
  bool keeps_format() const { return options_.keep_format; }
  /// These two are for the kept input. `lines` are whole, with their ends.
  void set_text_form(TextForm form);
  void keep(Place place, std::string_view lines);
  /// For the other inputs, in place of `set_text_form`.
  void see_other_form(const std::string& name, const TextForm& form);
  /// A further header row or a footer row of another input.
  void restore(Place place, std::string_view row);
  /// Each table calls this once it has been read as far as its rows.
  void follow(const TableFormat& format, bool is_kept);
  /// For plain lines, in place of `follow`.
  void set_line_end(std::string_view line_end);

  const std::string& name() const override { return file_->name(); }
  bool is_terminal() const override { return file_->is_terminal(); }
  std::optional<std::uint64_t> size() override { return std::nullopt; }
  void sync() override { file_->sync(); }
  bool lock(LockMode mode, bool wait) override { return file_->lock(mode, wait); }
  /// Like a pipe, it can only be written from start to end; these throw IoError.
  std::size_t read(std::span<char> buffer) override;
  std::size_t read_at(std::uint64_t offset, std::span<char> buffer) override;
  void write_at(std::uint64_t offset, std::string_view bytes) override;
  void truncate(std::uint64_t size) override;

 private:
  void refuse_mixed_encodings() const;
  void write_rows(std::string_view text);
  void write_lines(SpillBuffer& lines);

  std::unique_ptr<File> file_;
  OutputOptions options_;
  bool replaces_input_ = false;
  std::optional<std::string> kept_name_;
  bool is_claimed_ = false;

  std::mutex mutex_;
  TextEncoder encoder_;
  bool is_encoding_guessed_ = false;            ///< That of the kept input.
  bool has_only_kept_text_ = false;             ///< The other input only chooses among its rows.
  std::optional<std::string> non_ascii_input_;  ///< Another one, whose encoding is known.
  std::string line_end_ = "\n";
  Dialect dialect_{.quote = std::nullopt};  ///< Of what is written; at first, that of plain lines.
  bool has_table_ = false;
  bool keeps_outer_rows_ = false;  ///< The kept input has units under its header, or a footer.
  FieldTracker tracker_{dialect_};
  SpillBuffer above_;
  SpillBuffer under_header_;
  SpillBuffer other_footers_;
  SpillBuffer skipped_;
  SpillBuffer footer_;
};

}  // namespace common
