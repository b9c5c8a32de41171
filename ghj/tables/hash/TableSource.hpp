#pragma once

#include <cstdint>
#include <optional>

#include "common/table/TableReader.hpp"
#include "ghj/tables/hash/RowSource.hpp"
#include "ghj/tables/keys/TableKeys.hpp"
#include "ghj/tables/result/RowText.hpp"

namespace ghj::tables {

/// The rows of a table. One whose key can match nothing goes straight to the result, or nowhere.
class TableSource final : public RowSource {
 public:
  TableSource(Side side, TableKeys& keys, std::optional<std::uint64_t> size, const Result& result)
      : side_(side), keys_(keys), table_(keys.table()), size_(size), result_(result) {}

  std::optional<std::uint64_t> size() const override { return size_; }
  bool is_in_order() const override { return true; }
  bool read(common::Chunk& chunk, const common::ChunkRequest& request) override;
  std::string_view rows(JoinWorker& worker, common::Turn& turn, std::size_t& position) override;

  TableKeys& keys() const { return keys_; }

 private:
  /// Puts the key of a Row at `body`, with any number, or finds it in the text. Returns false if it
  /// is not ordinary.
  bool write_ordinary_key(const common::RowParser& row, const JoinWorker& worker, char* body,
                          Row::Layout& layout, common::Buffer& scratch) const;

  Side side_;
  TableKeys& keys_;
  common::TableReader& table_;
  std::optional<std::uint64_t> size_;
  const Result& result_;
  RowText text_{side_, table_.format(), result_.layout()};
  bool trims_ = keys_.options().trim;
};

}  // namespace ghj::tables
