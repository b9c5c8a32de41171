#pragma once

#include <algorithm>
#include <atomic>
#include <vector>

#include "common/table/Field.hpp"
#include "common/text/Ascii.hpp"
#include "extsort/files/formats/RowFormat.hpp"

namespace extsort::files {

/// For each key.
using ShownMarks = std::vector<std::atomic<DecimalMark>>;

/// Makes the keys of the rows of one chunk.
///
/// A number such as `1,234` is read by the first decimal mark that its column has shown, or else
/// another key column. Chunks are encoded side by side, so this waits for the earlier ones before
/// it reads or sets those marks.
class RowEncoder {
 public:
  RowEncoder(const RowOptions& options, const common::TableReader& table, ShownMarks& shown_marks,
             common::Turn& turn)
      : options_(options),
        table_(table),
        shown_marks_(shown_marks),
        turn_(turn),
        first_marks_(shown_marks.size()) {}

  void add(const common::RowParser& row, RecordBatch& batch) {
    std::string_view text = row.row();
    if (row.missing_fields() > 0) {
      padded_.clear();
      padded_.append(text);
      padded_.append(std::string(row.missing_fields(), table_.format().separator));
      text = padded_.view();
    }
    batch.add(text, [&](common::Buffer& bytes) {
      for (std::size_t i = 0; i < options_.keys.size(); ++i) {
        append_key(bytes, i, common::value_of(row.fields()[table_.keys()[i]], value_), row);
      }
    });
  }

  /// Tells later chunks what this one has shown.
  void finish() {
    for (std::size_t i = 0; i < first_marks_.size(); ++i) {
      if (first_marks_[i] != DecimalMark::kUnknown) mark_so_far(i);
    }
  }

 private:
  /// After every number, whichever way the numbers go.
  static constexpr char kMissingKey = '\xFF';

  void append_key(common::Buffer& bytes, std::size_t index, std::string_view value,
                  const common::RowParser& row) {
    const ColumnKey& key = options_.keys[index];
    const std::size_t start = bytes.size();
    if (key.numeric) {
      value = common::trimmed(value);
      if (is_missing(value)) return bytes.append(kMissingKey);
      append_decimal_key(bytes, read_number(value, index, row));
    } else {
      append_text_key(bytes, value);
      if (options_.fold_case) {
        std::transform(bytes.data() + start, bytes.data() + bytes.size(), bytes.data() + start,
                       common::to_upper);
      }
    }
    if (key.descending) invert_key(bytes, start);
  }

  Decimal read_number(std::string_view cell, std::size_t index, const common::RowParser& row) {
    const bool comma_allowed =
        options_.decimal_mark == DecimalMark::kComma ||
        (options_.decimal_mark == DecimalMark::kUnknown && table_.format().separator == ';');
    DecimalMark mark = DecimalMark::kPoint;
    std::optional<CellNumber> number = read_cell_number(cell, mark, digits_);
    if (!number && comma_allowed) {
      mark = DecimalMark::kComma;
      number = read_cell_number(cell, mark, digits_);
    }
    const auto refuse = [&](const std::string& cause) {
      return row.error(common::quote(cell) + " in column " +
                       common::quote(options_.keys[index].column) + cause);
    };
    if (!number) {
      throw refuse(read_cell_number(cell, DecimalMark::kComma, digits_)
                       ? " is a number only with --decimal-comma"
                       : " is not a number; without :num the column is sorted as text");
    }

    if (number->has_one_mark_before_three_digits &&
        (comma_allowed || cell.find(',') != std::string_view::npos)) {
      mark = mark_so_far(index);
      for (std::size_t i = 0; mark == DecimalMark::kUnknown && i < first_marks_.size(); ++i)
        mark = mark_so_far(i);
      if (mark == DecimalMark::kUnknown) {
        throw refuse(
            " has either a decimal or a thousands mark;"
            " say which with --decimal-comma or --decimal-point");
      }
      return read_cell_number(cell, mark, digits_)->value;
    }
    if (number->has_mark && first_marks_[index] == DecimalMark::kUnknown)
      first_marks_[index] = mark;
    return number->value;
  }

  DecimalMark mark_so_far(std::size_t index) {
    std::atomic<DecimalMark>& shown = shown_marks_[index];
    if (shown == DecimalMark::kUnknown) {
      turn_.wait();
      if (shown == DecimalMark::kUnknown) shown = first_marks_[index];
    }
    return shown;
  }

  const RowOptions& options_;
  const common::TableReader& table_;
  ShownMarks& shown_marks_;
  common::Turn& turn_;
  std::vector<DecimalMark> first_marks_;  ///< The first that this chunk has shown.
  common::Buffer padded_;
  common::Buffer value_;
  common::Buffer digits_;
};

}  // namespace extsort::files
