#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/system/Buffer.hpp"
#include "common/table/TableReader.hpp"
#include "ghj/tables/result/JoinKind.hpp"

namespace ghj::tables {

struct ColumnOptions {
  common::Names select;           ///< Names or numbers among the result's columns; empty for all.
  std::string fill;               ///< The value of each cell of an absent partner.
  std::string indicator;          ///< Names a column that says which tables a row came from.
  std::string suffix = "_right";  ///< For a right name that is taken.
};

/// Which columns a result has, and how its rows are written. Unless some are selected, they are the
/// left table's, then, if the join has pairs, the right table's that are not keys, then any
/// indicator.
///
/// A row of a table keeps only its *text*: the fields that the result has, each once, in the
/// table's order and the result's dialect. In a *plain* layout, a row of the result is a left text
/// and a right text. In any other it is made of *pieces*: whole texts or, if the columns change
/// their order, single fields, which a text then sets apart with kKeyPartSeparator.
class ResultLayout {
 public:
  /// Adjacent columns of a table that its texts have.
  struct Range {
    std::size_t first;
    std::size_t end;
    std::string lead;  ///< What stands before them in a text.
  };
  enum class Origin { kLeftOnly, kRightOnly, kBoth };
  /// Scratch space.
  using Pieces = BySide<std::vector<std::string_view>>;

  /// Throws UsageError for a name that means no column or several, and InputError for a text that
  /// `dialect` cannot represent.
  ResultLayout(const common::TableReader& left, const common::TableReader& right,
               const JoinKind& kind, const ColumnOptions& options, common::Dialect dialect);

  const common::Dialect& dialect() const { return dialect_; }
  /// With its line end. It is empty if no table that contributes columns has one.
  std::string_view header() const { return header_.view(); }
  bool is_plain() const { return is_plain_; }
  /// Whether it starts with all the left table's columns, in their order.
  bool keeps_left_columns() const { return keeps_left_columns_; }
  const std::vector<Range>& ranges(Side side) const { return ranges_[side]; }

  /// The text for an absent right row. Padding follows it.
  std::string_view absent_right() const { return absent_[kRight].view(); }
  /// Appends the text for an absent left row, whose key columns get the values in `key`.
  void append_absent_left(common::Buffer& out, std::span<const std::string_view> key) const;

  /// Appends a row of a layout that is not plain, with its line end.
  void append_row(common::Buffer& out, const BySide<std::string_view>& texts, Origin origin,
                  Pieces& pieces) const;

 private:
  /// A column of a table, or a piece of its texts.
  struct Place {
    Side side = kLeft;
    std::size_t index = 0;
    bool is_indicator = false;
  };
  /// Where a part of the key goes in the text for an absent left row.
  struct KeyCell {
    std::size_t offset;
    std::size_t part;
  };

  void plan_texts(std::span<const Place> columns, bool is_in_order);
  void plan_absent_rows(std::span<const std::size_t> left_keys, std::string_view fill);
  void make_header(const common::Names& names);
  /// Appends the field of a result with one column. A blank one gets quotes, or readers would skip
  /// it as a blank line. So does one with a quote, since nothing shows them that this is not CSV.
  void append_only_field(common::Buffer& out, std::string_view field) const;

  common::Dialect dialect_;
  bool left_shows_separator_;
  bool has_one_column_ = false;
  bool is_plain_ = false;
  bool keeps_left_columns_ = false;
  common::Buffer header_;
  BySide<std::vector<Range>> ranges_;
  std::vector<Place> pieces_;  ///< Of a row of the result.
  BySide<common::Buffer> absent_;
  std::vector<KeyCell> key_cells_;
  std::vector<std::string> indicator_fields_;  ///< For each Origin.
};

}  // namespace ghj::tables
