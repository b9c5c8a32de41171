#pragma once

#include <algorithm>
#include <string>

#include "common/bytes/Ascii.hpp"
#include "common/cells/KeyColumns.hpp"
#include "common/table/parse/Field.hpp"
#include "extsort/files/formats/RowFormat.hpp"
#include "extsort/files/keys/Collation.hpp"
#include "extsort/files/keys/KeyEncoding.hpp"

namespace extsort::files {

/// Makes the records of the rows of one chunk. `turn` has the order of the chunks.
class RowEncoder {
 public:
  RowEncoder(const RowOptions& options, const common::TableReader& table,
             common::KeyColumns& columns, common::Turn& turn)
      : options_(options),
        table_(table),
        rewriter_(table.rewriter()),
        columns_(columns),
        cells_(columns, turn),
        collated_(options.locale),
        is_plain_(!options.fold_case && options.cells.nulls.empty() && !options.locale.collates()) {
  }

  /// Adds the rows of `rows` until `batch` is full.
  void fill(RecordBatch& batch, common::RowParser& rows) {
    while (!batch.full() && cells_.next_row(rows)) add(rows, batch);
  }

 private:
  /// After every value, whichever way the values go.
  static constexpr char kMissingKey = '\xFF';

  void add(const common::RowParser& row, RecordBatch& batch) {
    const bool is_verbatim = rewriter_ == nullptr && row.missing_fields() == 0;
    batch.add(is_verbatim ? row.row() : rewritten(row), [&](common::Buffer& bytes) {
      const std::size_t start = bytes.size();
      for (std::size_t i = 0; i < options_.keys.size(); ++i) {
        const std::string_view value = common::value_of(row.field(table_.keys()[i]), value_);
        is_plain_ ? append_key(bytes, i, value, row) : append_with_options(bytes, i, value, row);
      }
      if (options_.locale.collates()) collated_.finish(bytes, start);
    });
  }

  /// The row in the layout of the output, with all its fields.
  [[gnu::noinline]] std::string_view rewritten(const common::RowParser& row) {
    const common::TableFormat& format = table_.format();
    text_.clear();
    if (rewriter_ != nullptr) {
      try {
        rewriter_->append(text_, row, value_);
      } catch (const common::InputError& error) {
        throw row.error(error.what());
      }
    } else {
      text_.append(row.row());
      // Spaces cannot represent an empty field.
      if (format.spacing != common::Dialect::Spacing::kAligned)
        text_.append(std::string(row.missing_fields(), format.separator));
    }
    return text_.view();
  }

  [[gnu::always_inline]] void append_key(common::Buffer& bytes, std::size_t index,
                                         std::string_view value, const common::RowParser& row) {
    const common::ColumnSpec& column = columns_[index];
    const std::size_t start = bytes.size();
    if (column.is_text()) {
      append_text_key(bytes, value);
    } else if (!cells_.append(bytes, index, value, row)) {
      return bytes.append(kMissingKey);
    }
    if (column.descending) common::invert_key(bytes, start);
  }

  /// The same under -f, --null or --locale.
  [[gnu::noinline]] void append_with_options(common::Buffer& bytes, std::size_t index,
                                             std::string_view value, const common::RowParser& row) {
    const common::ColumnSpec& column = columns_[index];
    if (column.is_text() && !options_.cells.nulls.empty()) {
      if (common::is_listed(options_.cells.nulls, value)) return bytes.append(kMissingKey);
      bytes.append('\0');  // A descending text may start with any byte.
    }
    if (options_.fold_case && (column.is_text() || column.type == common::CellType::kNatural)) {
      capitals_.clear();
      capitals_.end_at(std::transform(value.begin(), value.end(), capitals_.room_for(value.size()),
                                      common::to_upper));
      value = capitals_.view();
    }
    if (column.is_text() && options_.locale.collates()) {
      return collated_.append(bytes, value, column.descending);
    }
    append_key(bytes, index, value, row);
  }

  const RowOptions& options_;
  const common::TableReader& table_;
  const common::RowRewriter* rewriter_;
  const common::KeyColumns& columns_;
  common::CellEncoder cells_;
  CollatedKeyWriter collated_;
  bool is_plain_;
  common::Buffer text_;
  common::Buffer value_;
  common::Buffer capitals_;
};

}  // namespace extsort::files
