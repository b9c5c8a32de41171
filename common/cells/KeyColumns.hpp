#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/cells/CellNumber.hpp"
#include "common/cells/ColumnSpec.hpp"
#include "common/system/Pipeline.hpp"
#include "common/table/TableReader.hpp"

// Typed cells as normalised keys (see KeyBytes.hpp), for sorting and for joining.
//
// A cell such as `1,234` or `01/02/2024` is ambiguous: it follows the convention of its column,
// which is inferred from the first unambiguous cell. A sample, the table's first MiB, is searched
// for that cell before any key is made. Beyond the sample a cell can only follow earlier ones, and
// a thread waits for its turn before it infers a convention or reports that there is none. So
// neither the keys nor the first error depend on the number of threads or on the size of chunks.

namespace common {

/// How much of a table is looked at before it is read.
inline constexpr std::size_t kInferenceSampleBytes = 1 << 20;

/// `specs`, but a column that `table` has under its whole name is that column, without a type.
std::vector<ColumnSpec> specs_in(const TableReader& table, std::vector<ColumnSpec> specs);

/// The key columns of one table, and what their cells have shown.
class KeyColumns {
 public:
  /// Something that all the cells of a column must agree on.
  struct Inference {
    std::uint64_t value = 0;  ///< 0 until a cell shows it. It is set once, atomically.
    std::string cell;         ///< The one that showed it, and its place, for messages.
    std::string file;
    std::uint64_t line = 0;
  };
  using Units = std::vector<Inference>;
  using Conventions = std::vector<Inference>;

  /// `table` was opened for `specs`, and no chunk has been read.
  KeyColumns(TableReader& table, std::vector<ColumnSpec> specs, CellOptions options);

  std::size_t size() const { return columns_.size(); }
  const ColumnSpec& operator[](std::size_t index) const { return columns_[index].spec; }

  /// Holds this table to the `units` of earlier ones, and adds those that it shows first.
  void match_units(Units& units);
  /// The same for decimal marks and orders of day and month, among the parts of one table.
  void match_conventions(Conventions& conventions);

  /// kNumber or kDate if an untyped column has only such cells in the first MiB, and they would be
  /// in another order than as text. No chunk may have been read.
  std::optional<CellType> likely_type(std::size_t index) const;

 private:
  friend class CellEncoder;

  struct Column {
    ColumnSpec spec;
    bool is_declared = false;  ///< The user gave the convention.
    Inference convention;      ///< A DecimalMark or a DayOrder.
    Inference unit;            ///< Its bytes.
  };

  /// Returns false if it has to start again, since a cell has shown a decimal comma.
  bool infer_from_sample();

  TableReader& table_;
  CellOptions options_;
  bool allows_decimal_comma_;  ///< If not, `1.234` reads one way.
  bool screens_rows_ = false;  ///< For cells that are not of their type.
  std::vector<Column> columns_;
};

/// Makes the keys of the typed cells of one chunk. `turn` has the order of the chunks.
class CellEncoder {
 public:
  CellEncoder(KeyColumns& columns, Turn& turn) : columns_(columns), turn_(turn) {}

  /// `rows.next()`, but under --bad-rows it sets aside the rows with a key that is not of its type.
  bool next_row(RowParser& rows) { return screens_rows_ ? next_readable_row(rows) : rows.next(); }

  /// Appends the key of `cell`, the value that `row` has in a key column that is not text. The key
  /// starts with neither 0x00 nor 0xFF. For a missing value it appends nothing, and returns false.
  /// Padding must follow `cell`. Throws InputError.
  bool append(Buffer& key, std::size_t index, std::string_view cell, const RowParser& row) {
    const Outcome outcome = encode(key, columns_.columns_[index], cell, row);
    if (outcome > Outcome::kMissing) [[unlikely]] {
      retry_or_refuse(outcome, key, columns_.columns_[index], cell, row);
    }
    return outcome != Outcome::kMissing;
  }

 private:
  friend class KeyColumns;
  using Column = KeyColumns::Column;
  using Inference = KeyColumns::Inference;

  enum class Outcome { kKey, kMissing, kUnreadable, kAmbiguous, kOtherConvention, kOtherUnit };

  bool next_readable_row(RowParser& rows);
  bool has_readable_keys(const RowParser& row);
  Outcome encode(Buffer& key, Column& column, std::string_view cell, const RowParser& row);
  /// A number or a size. The result is valid until the next call.
  std::optional<CellNumber> read_numeric(const Column& column, std::string_view cell,
                                         DecimalMark mark);
  /// Any cell of a type with two conventions. `read` takes one, and gives an optional value.
  template <typename Convention, typename Read>
  Outcome encode_either(Buffer& key, Column& column, std::string_view cell, const RowParser& row,
                        Convention usual, Convention other, Read read);
  void retry_or_refuse(Outcome outcome, Buffer& key, Column& column, std::string_view cell,
                       const RowParser& row);
  std::string cause_of(Outcome outcome, const Column& column, std::string_view cell,
                       const RowParser& row);

  /// The value of `inference` as the rows before this one leave it.
  std::uint64_t so_far(const Inference& inference);
  /// Whether `value`, which `cell` shows, is or now becomes that of `inference`.
  bool agrees(Inference& inference, std::uint64_t value, std::string_view cell,
              const RowParser& row);

  KeyColumns& columns_;
  Turn& turn_;
  bool screens_rows_ = columns_.screens_rows_;
  Buffer digits_;
  Buffer trial_value_;
  Buffer trial_key_;
};

}  // namespace common
