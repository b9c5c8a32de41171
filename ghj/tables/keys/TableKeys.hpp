#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/cells/Folding.hpp"
#include "common/cells/KeyColumns.hpp"
#include "ghj/tables/keys/KeyOptions.hpp"
#include "ghj/tables/keys/KeySample.hpp"

namespace ghj::tables {

/// How the cells of one table become keys. Nearly all keys are *ordinary*: they are just their
/// cells. A filter on a cell's first byte and size finds those; a KeyEncoder makes the others.
class TableKeys {
 public:
  /// What each Row carries to tell its place. Either number gives the order, but lines cost more.
  enum class Numbering { kNone, kByOffset, kByLine };

  /// No chunk of `table` has been read.
  TableKeys(common::TableReader& table, std::vector<common::ColumnSpec> specs,
            const KeyOptions& options);

  /// Whether `value`, trimmed if keys are, stands in a key as it is. Padding must follow it.
  bool is_ordinary(std::string_view value) const {
    const std::uint64_t sizes = special_sizes_[static_cast<unsigned char>(*value.data())];
    return (sizes >> std::min(value.size(), kLongSize) & 1) == 0 &&
           !(options_.ignore_case && has_non_ascii(value)) &&
           !(options_.trim && common::may_have_no_break_space(value));
  }

  /// Whether a KeyRule has to ignore the case of ASCII letters: ordinary keys are not folded.
  /// Keys with a typed part are, and their bytes are no letters.
  bool needs_rule_without_case() const { return options_.ignore_case && !is_typed_; }

  /// Makes the sample say whether a key is the header of `other`.
  void watch_for_header_of(const TableKeys& other);
  void number_rows(Numbering numbering);
  Numbering numbering() const { return numbering_; }
  /// Gives each row that can match nothing a key of its own, so that it can wait with the others.
  /// The rows must be numbered.
  void keep_null_keys() { keeps_null_keys_ = true; }

  const KeyOptions& options() const { return options_; }
  common::TableReader& table() const { return table_; }
  common::KeyColumns& columns() { return columns_; }
  const common::KeyColumns& columns() const { return columns_; }
  KeySample& sample() { return sample_; }
  const KeySample& sample() const { return sample_; }
  /// The other table's header as the spelling of a key; empty if it is not watched for.
  const std::string& other_header() const { return other_header_; }

 private:
  friend class KeyEncoder;
  static constexpr std::size_t kLongSize = 63;

  static bool has_non_ascii(std::string_view value) {
    unsigned char all_bits = 0;
    for (const char c : value) all_bits |= static_cast<unsigned char>(c);
    return (all_bits & 0x80) != 0;
  }
  /// Makes the filter reject `value`, in any letter case.
  void mark_special(std::string_view value);

  common::TableReader& table_;
  const KeyOptions& options_;
  common::KeyColumns columns_;
  bool is_typed_ = false;
  Numbering numbering_ = Numbering::kNone;
  bool keeps_null_keys_ = false;
  common::Names nulls_;  ///< Folded, if keys are.
  std::string other_header_;
  /// For each first byte, a bit for each size that is not ordinary.
  std::array<std::uint64_t, 256> special_sizes_;
  KeySample sample_;
};

/// A spelling as messages show it: 'a', 'b'.
std::string describe_key(std::string_view spelling);

}  // namespace ghj::tables
