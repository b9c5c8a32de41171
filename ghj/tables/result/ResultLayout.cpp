#include "ghj/tables/result/ResultLayout.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"
#include "common/table/parse/Field.hpp"
#include "ghj/tables/result/ColumnNamer.hpp"
#include "ghj/tables/result/Row.hpp"

namespace ghj::tables {
namespace {

using Positions = std::vector<std::size_t>;

std::string field_of(std::string_view value, const common::Dialect& dialect) {
  common::Buffer field;
  common::append_field(field, value, dialect);
  return std::string(field.view());
}

Positions columns_beside_key(const common::TableReader& table) {
  Positions columns;
  for (std::size_t column = 0; column < table.format().columns; ++column) {
    if (std::ranges::count(table.keys(), column) == 0) columns.push_back(column);
  }
  return columns;
}

/// Those of the left table's columns and of `right_columns`. A table without a header gives empty
/// ones, but the left key then takes the right key's.
common::Names column_names(const common::TableReader& left, const common::TableReader& right,
                           const Positions& right_columns, const std::string& suffix) {
  common::Names names = left.header();
  if (names.empty()) {
    names.resize(left.format().columns);
    for (std::size_t part = left.keys().size(); part-- > 0 && !right.header().empty();) {
      names[left.keys()[part]] = right.header()[right.keys()[part]];
    }
  }
  ColumnNamer namer(names, suffix);
  for (const std::size_t column : right_columns) {
    names.push_back(right.header().empty() ? "" : namer.name_for(right.header()[column]));
  }
  return names;
}

/// The positions in `names` of the result's columns. An indicator is the last of `names`, and comes
/// last unless it is selected.
Positions select_columns(const common::Names& names, bool has_header,
                         const ColumnOptions& options) {
  Positions selected(options.select.empty() ? names.size() : 0);
  std::iota(selected.begin(), selected.end(), 0);
  const common::Names no_header;
  for (const std::string& column : options.select) {
    selected.push_back(!has_header && column == options.indicator
                           ? names.size() - 1
                           : common::find_column("--select: the output",
                                                 has_header ? names : no_header, names.size(),
                                                 column));
  }
  if (options.indicator.empty()) return selected;
  const std::size_t indicator = names.size() - 1;
  if (std::ranges::count(selected, indicator) == 0) selected.push_back(indicator);
  for (const std::size_t position : selected) {
    if (!has_header || position == indicator || names[position] != options.indicator) continue;
    throw common::UsageError("--indicator: column " + std::to_string(position + 1) +
                             " of the output is called " + common::quote(options.indicator) +
                             " already; give another name");
  }
  return selected;
}

}  // namespace

ResultLayout::ResultLayout(const common::TableReader& left, const common::TableReader& right,
                           const JoinKind& kind, const ColumnOptions& options,
                           common::Dialect dialect)
    : dialect_(std::move(dialect)), left_shows_separator_(left.format().shows_separator) {
  const std::size_t left_columns = left.format().columns;
  const Positions right_columns = kind.pairs ? columns_beside_key(right) : Positions();
  const bool has_header = !left.header().empty() || (kind.pairs && !right.header().empty());
  common::Names names = column_names(left, right, right_columns, options.suffix);
  std::vector<Place> places;
  places.reserve(names.size() + 1);
  for (std::size_t column = 0; column < left_columns; ++column) places.push_back({kLeft, column});
  for (const std::size_t column : right_columns) places.push_back({kRight, column});
  if (!options.indicator.empty()) {
    names.push_back(options.indicator);
    places.push_back({.is_indicator = true});
    for (const char* word : {"left", "right", "both"}) {
      indicator_fields_.push_back(field_of(word, dialect_));
    }
  }

  const Positions selected = select_columns(names, has_header, options);
  common::Names header;
  std::vector<Place> columns;
  for (const std::size_t position : selected) {
    header.push_back(names[position]);
    columns.push_back(places[position]);
  }
  const bool is_in_order =
      std::ranges::adjacent_find(selected, std::greater_equal<>()) == selected.end();
  has_one_column_ = selected.size() == 1;
  is_plain_ = is_in_order && !has_one_column_ && options.indicator.empty();
  keeps_left_columns_ = selected.size() >= left_columns;
  for (std::size_t i = 0; keeps_left_columns_ && i < left_columns; ++i) {
    keeps_left_columns_ = selected[i] == i;
  }
  plan_texts(columns, is_in_order);
  plan_absent_rows(left.keys(), field_of(options.fill, dialect_));
  if (has_header) make_header(header);
}

void ResultLayout::plan_texts(std::span<const Place> columns, bool is_in_order) {
  BySide<Positions> kept;
  for (const Place& column : columns) {
    if (!column.is_indicator) kept[column.side].push_back(column.index);
  }
  common::Buffer between;
  is_in_order ? common::append_separator(between, dialect_) : between.append(kKeyPartSeparator);
  for (const Side side : kSides) {
    std::ranges::sort(kept[side]);
    kept[side].erase(std::unique(kept[side].begin(), kept[side].end()), kept[side].end());
    std::vector<Range>& ranges = ranges_[side];
    for (const std::size_t column : kept[side]) {
      if (ranges.empty() || ranges.back().end < column || !is_in_order) {
        const bool has_lead =
            !ranges.empty() || (is_plain_ && side == kRight && !kept[kLeft].empty());
        ranges.push_back({column, 0, std::string(has_lead ? between.view() : "")});
      }
      ranges.back().end = column + 1;
    }
  }

  for (Place piece : columns) {
    if (!piece.is_indicator) {
      const Positions& own = kept[piece.side];
      piece.index =
          static_cast<std::size_t>(std::ranges::lower_bound(own, piece.index) - own.begin());
    }
    // Columns that keep their order are one piece for each table.
    if (!is_in_order || piece.index == 0) pieces_.push_back(piece);
  }
}

void ResultLayout::plan_absent_rows(std::span<const std::size_t> left_keys, std::string_view fill) {
  for (const Side side : kSides) {
    common::Buffer& text = absent_[side];
    text.room_for(0);  // Padding follows it even if it stays empty.
    for (const Range& range : ranges_[side]) {
      for (std::size_t column = range.first; column < range.end; ++column) {
        column == range.first ? text.append(range.lead) : common::append_separator(text, dialect_);
        const auto key = std::ranges::find(left_keys, column);
        if (side == kLeft && key != left_keys.end()) {
          key_cells_.push_back({text.size(), static_cast<std::size_t>(key - left_keys.begin())});
        } else {
          text.append(fill);
        }
      }
    }
  }
}

void ResultLayout::make_header(const common::Names& names) {
  common::Buffer fields;
  for (const std::string& name : names) {
    if (&name != &names.front()) common::append_separator(fields, dialect_);
    common::append_field(fields, name, dialect_);
  }
  has_one_column_ ? append_only_field(header_, fields.view()) : header_.append(fields.view());
  header_.append('\n');
}

void ResultLayout::append_absent_left(common::Buffer& out,
                                      std::span<const std::string_view> key) const {
  const std::string_view text = absent_[kLeft].view();
  std::size_t copied = 0;
  for (const KeyCell& cell : key_cells_) {
    out.append(text.substr(copied, cell.offset - copied));
    common::append_field(out, key[cell.part], dialect_);
    copied = cell.offset;
  }
  out.append(text.substr(copied));
}

void ResultLayout::append_row(common::Buffer& out, const BySide<std::string_view>& texts,
                              Origin origin, Pieces& pieces) const {
  for (const Side side : kSides) split_key(texts[side], pieces[side]);
  for (const Place& piece : pieces_) {
    if (&piece != pieces_.data()) common::append_separator(out, dialect_);
    const std::string_view fields = piece.is_indicator
                                        ? indicator_fields_[static_cast<std::size_t>(origin)]
                                        : pieces[piece.side][piece.index];
    has_one_column_ ? append_only_field(out, fields) : out.append(fields);
  }
  out.append('\n');
}

void ResultLayout::append_only_field(common::Buffer& out, std::string_view field) const {
  if (dialect_.quote && common::trimmed(field).empty()) {
    out.append(*dialect_.quote + std::string(field) + *dialect_.quote);
  } else if (field.empty()) {
    throw common::InputError(
        "an empty value needs quotes if it is a whole row, but the output keeps the form of an "
        "input that has none");
  } else if (!left_shows_separator_ && dialect_.is_ordinary() && !field.starts_with('"') &&
             field.find('"') != std::string_view::npos) {
    common::append_field(out, field, common::Dialect());
  } else {
    out.append(field);
  }
}

}  // namespace ghj::tables
