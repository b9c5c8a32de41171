#include "ghj/tables/keys/NearMiss.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "common/bytes/Ascii.hpp"
#include "common/cells/CellDate.hpp"
#include "common/cells/Folding.hpp"
#include "common/keys/RadixSort.hpp"
#include "common/table/parse/Field.hpp"
#include "common/table/parse/Missing.hpp"
#include "ghj/tables/keys/KeyRule.hpp"

namespace ghj::tables {
namespace {

using common::CellType;

/// Normalises each sampled key: trims it, and then reads it by value or folds its case. Keys whose
/// normal forms have the same hash are then compared.
class NearMissSearch {
 public:
  explicit NearMissSearch(const BySide<const TableKeys*>& keys)
      : keys_(*keys[kLeft]),
        right_columns_(keys[kRight]->columns()),
        rule_(keys_.needs_rule_without_case(), 0) {
    for (const Side side : kSides) {
      first_right_ = rows_.size();
      for_each_row(keys[side]->sample().rows(),
                   [&](const Row& row) { rows_.push_back(row.start()); });
    }
    for (std::size_t i = 0; i < keys_.columns().size(); ++i) {
      if (keys_.columns()[i].is_text()) text_parts_.push_back({i, CellType::kText});
    }
    for (std::size_t part = 0; part < text_parts_.size(); ++part) choose_type(part);
  }

  std::optional<NearMiss> run() {
    const KeyRule exact(false, 0);
    std::vector<std::uint64_t> entries;
    for (std::size_t i = 0; i < rows_.size() && !text_parts_.empty(); ++i) {
      if (normalize(i, normalized_[kLeft])) {
        entries.push_back((exact.hash(normalized_[kLeft].view()) & ~kIndexBits) | i);
      }
    }
    common::radix_sort(entries);
    for (std::size_t begin = 0, end = 0; begin < entries.size(); begin = end) {
      while (end < entries.size() && (entries[end] ^ entries[begin]) <= kIndexBits) ++end;
      search_group(std::span(entries).subspan(begin, end - begin));
    }
    if (!best_) return std::nullopt;
    const BySide<Row> pair = {Row(rows_[(*best_)[kLeft]]), Row(rows_[(*best_)[kRight]])};
    return NearMiss{{std::string(pair[kLeft].spelling()), std::string(pair[kRight].spelling())},
                    options_for(pair)};
  }

 private:
  /// An entry is a hash, and below it an index into `rows_`.
  static constexpr std::uint64_t kIndexBits = 2 * KeySample::kMaxRows - 1;

  struct TextPart {
    std::size_t column;  ///< Among the keys.
    CellType type;       ///< What all its sampled cells could be read as.
  };

  std::string_view key_of(std::size_t index) const { return Row(rows_[index]).key(); }

  /// `cell` as --trim compares it.
  std::string_view trim(std::string_view cell, Side side) {
    return common::with_plain_spaces(common::trimmed_of_spaces(cell), trimmed_[side]);
  }

  bool append_value(common::Buffer& out, CellType type, std::string_view cell) {
    const auto append = [&](const auto& value) {
      if (value) append_value_key(out, *value);
      return value.has_value();
    };
    if (type == CellType::kNumber) {
      const bool has_comma = keys_.options().cells.decimal_mark == common::DecimalMark::kComma;
      return (!has_comma && append(read_cell_number(cell, common::DecimalMark::kPoint, digits_))) ||
             append(read_cell_number(cell, common::DecimalMark::kComma, digits_));
    }
    return type == CellType::kDate && (append(read_cell_date(cell, common::DayOrder::kDayFirst)) ||
                                       append(read_cell_date(cell, common::DayOrder::kMonthFirst)));
  }

  void choose_type(std::size_t part) {
    if (keys_.columns()[text_parts_[part].column].type != CellType::kUntyped) return;
    for (const CellType type : {CellType::kNumber, CellType::kDate}) {
      const auto fits = [&](const char* row) {
        split_key(Row(row).key(), parts_);
        const std::string_view cell = common::trimmed_of_spaces(parts_[part]);
        normalized_[kLeft].clear();
        return common::is_missing(cell) || append_value(normalized_[kLeft], type, cell);
      };
      if (!std::all_of(rows_.begin(), rows_.end(), fits)) continue;
      text_parts_[part].type = type;
      return;
    }
  }

  /// Returns false for a key that would match nothing in that form.
  bool normalize(std::size_t index, common::Buffer& out) {
    out.clear();
    std::string_view key = key_of(index);
    for (const TextPart& part : text_parts_) {
      const std::size_t end = std::min(key.find(kKeyPartSeparator), key.size());
      const std::string_view cell = trim(key.substr(0, end), kLeft);
      if (cell.empty() && !keys_.options().match_empty) return false;
      if (!append_value(out, part.type, cell)) common::append_folded(out, cell);
      out.append(kKeyPartSeparator);
      key.remove_prefix(std::min(end + 1, key.size()));
    }
    out.append(key);
    return true;
  }

  /// The entries have one hash, and those of the left come first.
  void search_group(std::span<std::uint64_t> group) {
    for (std::uint64_t& entry : group) entry &= kIndexBits;
    const auto is_like_first = [&](std::size_t i) {
      return rule_.equal(key_of(i), key_of(group[0]));
    };
    const auto middle = std::lower_bound(group.begin(), group.end(), first_right_);
    const BySide<std::span<std::uint64_t>> sides = {
        {{group.begin(), middle}, {middle, group.end()}}};
    if (sides[kLeft].empty() || sides[kRight].empty() ||
        std::all_of(group.begin(), group.end(), is_like_first)) {
      return;
    }
    for (const Side side : kSides) {
      std::vector<std::uint64_t> partners;
      for (const std::size_t i : sides[other(side)]) partners.push_back(rule_.hash(key_of(i)));
      std::sort(partners.begin(), partners.end());
      const auto alone = std::find_if(sides[side].begin(), sides[side].end(), [&](std::size_t i) {
        return !std::binary_search(partners.begin(), partners.end(), rule_.hash(key_of(i)));
      });
      if (alone == sides[side].end()) continue;
      BySide<std::size_t> pair = {sides[kLeft][0], sides[kRight][0]};
      pair[side] = *alone;
      for (const Side each : kSides) normalize(pair[each], normalized_[each]);
      if (normalized_[kLeft].view() == normalized_[kRight].view())
        best_ = std::min(pair, best_.value_or(pair));
    }
  }

  /// As the user would type it.
  std::string type_option(const TextPart& part) const {
    const std::string& column = keys_.columns()[part.column].column;
    std::string key = column + ':' + std::string(type_name(part.type));
    // A list of columns is spelled like a row of CSV.
    common::Buffer field;
    common::append_field(field, key, common::Dialect());
    key = field.view();
    const bool is_one_word = std::all_of(column.begin(), column.end(), [](char c) {
      return common::is_letter(c) || common::is_digit(c) || c == '_' || c == '-' || c == '.';
    });
    return (column == right_columns_[part.column].column ? "--on " : "--left-on ") +
           (is_one_word ? key : common::quote(key));
  }

  std::string options_for(const BySide<Row>& pair) {
    BySide<std::vector<std::string_view>> parts;
    for (const Side side : kSides) split_key(pair[side].key(), parts[side]);
    std::vector<std::string> options;
    const auto need = [&](const std::string& option) {
      if (std::count(options.begin(), options.end(), option) == 0) options.push_back(option);
    };
    const auto fold_alike = [&](std::string_view a, std::string_view b) {
      BySide<common::Buffer> folded;
      common::append_folded(folded[kLeft], a);
      common::append_folded(folded[kRight], b);
      return folded[kLeft].view() == folded[kRight].view();
    };
    for (std::size_t i = 0; i < text_parts_.size(); ++i) {
      const std::string_view a = trim(parts[kLeft][i], kLeft);
      const std::string_view b = trim(parts[kRight][i], kRight);
      if (!fold_alike(a, b)) {
        need(type_option(text_parts_[i]));
        continue;
      }
      if (!fold_alike(parts[kLeft][i], parts[kRight][i])) need("--trim");
      if (a != b && !keys_.options().ignore_case) need("-i");
    }
    std::string text;
    for (const std::string& option : options) text += (text.empty() ? "" : " and ") + option;
    return text;
  }

  const TableKeys& keys_;  ///< Of the left table.
  const common::KeyColumns& right_columns_;
  const KeyRule rule_;
  std::vector<const char*> rows_;  ///< Of the left sample, and from `first_right_` on of the right.
  std::size_t first_right_ = 0;
  std::vector<TextPart> text_parts_;
  std::optional<BySide<std::size_t>> best_;
  BySide<common::Buffer> normalized_;
  BySide<common::Buffer> trimmed_;
  common::Buffer digits_;
  std::vector<std::string_view> parts_;
};

}  // namespace

std::optional<NearMiss> find_near_miss(const BySide<const TableKeys*>& keys) {
  return NearMissSearch(keys).run();
}

}  // namespace ghj::tables
