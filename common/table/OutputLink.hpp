#pragma once

#include <string>
#include <string_view>

#include "common/table/parse/TableFormat.hpp"

namespace common {

class FormattedOutput;

/// Where text that is not data goes in an output:
///
///     kAbove, the header, kHeaderComments, kUnderHeader, the rows, kSkipped, kFooter
///
/// The first two places have no rows, so a new separator leaves them as they are.
enum class OutputPlace { kAbove, kHeaderComments, kUnderHeader, kSkipped, kFooter };

/// What the reader of one input knows of a FormattedOutput, and tells it. The reader reports all
/// that it finds, on any thread, and the output takes what it needs.
class OutputLink {
 public:
  /// For an input that has no bearing on any output.
  OutputLink() = default;

  /// Whether this input is the *model*: the one whose format the output takes.
  bool is_model() const { return is_model_; }
  /// Whether the output will be written over this input.
  bool is_replaced() const;
  /// Whether any input is the model, and whether the user has asked for one.
  bool has_model() const;
  bool keeps_format() const;

  /// Whenever more of it is known. `name` is what messages call the input.
  void report_text_form(const std::string& name, const TextForm& form) const;
  /// Once a table has been read as far as its rows.
  void report_table_format(const TableFormat& format) const;
  /// For plain lines, in place of `report_table_format`.
  void report_line_end(std::string_view line_end) const;

  /// Whole lines, with their ends, that are neither header nor data. Only the model's are written.
  void preserve(OutputPlace place, std::string_view lines) const;
  /// An extra header row or a footer row. The model's are among its preserved lines already.
  void add_extra_row(OutputPlace place, std::string_view row) const;

 private:
  friend class FormattedOutput;
  OutputLink(FormattedOutput& output, bool is_model) : output_(&output), is_model_(is_model) {}

  FormattedOutput* output_ = nullptr;
  bool is_model_ = false;
};

}  // namespace common
