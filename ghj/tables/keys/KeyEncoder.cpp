#include "ghj/tables/keys/KeyEncoder.hpp"

#include <algorithm>
#include <utility>

#include "common/cells/Folding.hpp"
#include "common/table/parse/Field.hpp"
#include "common/table/parse/Missing.hpp"
#include "ghj/tables/keys/KeyRule.hpp"

namespace ghj::tables {

KeyEncoder::Key KeyEncoder::encode(const common::RowParser& row, std::uint64_t offset) {
  key_.clear();
  typed_.clear();
  spelling_.clear();
  has_missing_word_ = false;
  empty_parts_ = 0;
  bool can_match = true;
  const std::size_t parts = keys_.columns_.size();
  for (std::size_t i = 0; i < parts; ++i) {
    std::string_view value = common::value_of(row.field(keys_.table_.keys()[i]), scratch_);
    if (keys_.options_.trim) value = common::trimmed_of_spaces(value);
    spelling_.append(value);
    spelling_.append(kKeyPartSeparator);
    can_match &= keys_.columns_[i].is_text() ? add_text(value) : add_typed(i, value, row);
  }
  keys_.is_typed_ ? key_.append(typed_.view()) : key_.end_at(&key_.view().back());
  const std::string_view spelling = spelling_.view().substr(0, spelling_.size() - 1);
  if (can_match && empty_parts_ > 0 && !keys_.options_.match_empty) {
    if (empty_parts_ < parts) sample_incomplete(row);
    can_match = false;
  }
  if (can_match) update_sample(spelling);

  const std::uint64_t number =
      keys_.numbering_ == TableKeys::Numbering::kByLine ? line_of(row) : offset;
  if (!can_match && keys_.keeps_null_keys_) {
    // No other key starts with a separator for each part.
    key_.clear();
    key_.append(std::string(parts, kKeyPartSeparator) + std::to_string(2 * number + side_));
    can_match = true;
  }
  const std::size_t size = key_.size();
  const bool is_as_spelled = key_.view() == spelling;
  if (keys_.numbering_ != TableKeys::Numbering::kNone || !is_as_spelled) {
    key_.append({reinterpret_cast<const char*>(&number), sizeof number});
  }
  if (!is_as_spelled) key_.append(spelling_.view());
  if (key_.size() > Row::kMaxKeyBytes) {
    throw row.error("the key repeats a column so often that it exceeds 3 GiB");
  }
  return {key_.view(), size, !can_match};
}

bool KeyEncoder::add_text(std::string_view value) {
  const std::size_t start = key_.size();
  if (keys_.options_.trim) value = common::with_plain_spaces(value, respaced_);
  if (!keys_.options_.ignore_case) {
    key_.append(value);
  } else if (!common::append_folded(key_, value) && !keys_.sample_.has_unfolded) {
    keys_.sample_.has_unfolded = true;
  }
  const common::Names& nulls = keys_.nulls_;
  const bool is_null =
      std::find(nulls.begin(), nulls.end(), key_.view().substr(start)) != nulls.end();
  key_.append(kKeyPartSeparator);
  has_missing_word_ |= nulls.empty() && !value.empty() && common::is_missing(value);
  empty_parts_ += value.empty();
  return !is_null;
}

bool KeyEncoder::add_typed(std::size_t index, std::string_view value,
                           const common::RowParser& row) {
  if (cells_.append(typed_, index, value, row)) return true;
  typed_.append('\0');
  ++empty_parts_;
  return common::trimmed_of_spaces(value).empty() && !common::is_listed(keys_.nulls_, value);
}

void KeyEncoder::sample_incomplete(const common::RowParser& row) {
  const std::uint64_t hash = KeyRule(false, 0).hash(key_.view());
  if (keys_.sample_.wants_incomplete(hash) &&
      std::exchange(recent_incomplete_[hash % recent_incomplete_.size()], hash) != hash) {
    keys_.sample_.add_incomplete(hash, line_of(row));
  }
}

void KeyEncoder::update_sample(std::string_view spelling) {
  const std::string_view header = keys_.other_header_;
  if (keys_.options_.ignore_case ? common::equal_ignoring_case(spelling, header)
                                 : spelling == header) {
    keys_.sample_.has_other_header = !header.empty();
  }
  if (has_missing_word_ && key_.view() != last_missing_) {
    last_missing_ = key_.view();
    keys_.sample_.add_missing(key_.view(), spelling);
  }
}

std::uint64_t KeyEncoder::line_of(const common::RowParser& row) {
  if (counted_ == nullptr) {
    lines_ = common::LineCounter(row.line());
  } else {
    lines_.advance({counted_, row.row().data()});
  }
  counted_ = row.row().data();
  return lines_.line();
}

}  // namespace ghj::tables
