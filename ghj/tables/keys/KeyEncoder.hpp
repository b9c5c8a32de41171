#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "common/text/LineCounter.hpp"
#include "ghj/tables/keys/TableKeys.hpp"
#include "ghj/tables/result/JoinKind.hpp"

namespace ghj::tables {

/// Makes the keys that are not ordinary (see TableKeys.hpp), for rows of one chunk in their order.
///
/// A key is its text parts, trimmed and folded as asked, and then one more part that has the
/// normalised keys of all its typed columns. So it splits at kKeyPartSeparator as far as the text
/// goes.
class KeyEncoder {
 public:
  struct Key {
    std::string_view bytes;  ///< What a Row has before its text. They last until the next call.
    std::size_t size;        ///< Of the key itself.
    bool is_null_key;        ///< It can match nothing, and its row need not wait for the join.
  };

  KeyEncoder(Side side, TableKeys& keys, common::Turn& turn)
      : side_(side), keys_(keys), cells_(keys.columns(), turn) {}

  /// See CellEncoder::next_row.
  bool next_row(common::RowParser& rows) { return cells_.next_row(rows); }

  /// `row` starts at `offset` in its table. Throws InputError for a typed cell that is wrong.
  Key encode(const common::RowParser& row, std::uint64_t offset);

 private:
  /// Each returns whether the part can match, if empty parts do.
  bool add_text(std::string_view value);
  bool add_typed(std::size_t index, std::string_view value, const common::RowParser& row);
  void sample_incomplete(const common::RowParser& row);
  void update_sample(std::string_view spelling);
  std::uint64_t line_of(const common::RowParser& row);

  Side side_;
  TableKeys& keys_;
  common::CellEncoder cells_;
  common::Buffer scratch_;
  common::Buffer respaced_;
  common::Buffer key_;
  common::Buffer typed_;
  common::Buffer spelling_;
  std::size_t empty_parts_ = 0;
  bool has_missing_word_ = false;
  std::string last_missing_;  ///< Spares the sample's lock for a key that repeats.
  std::array<std::uint64_t, 256> recent_incomplete_{};  ///< The same, by hash.
  common::LineCounter lines_;
  const char* counted_ = nullptr;  ///< `lines_` has counted the chunk up to here.
};

}  // namespace ghj::tables
