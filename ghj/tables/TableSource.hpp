#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>

#include "common/ProgressSink.hpp"
#include "common/table/TableReader.hpp"
#include "ghj/tables/RowSource.hpp"

namespace ghj::tables {

struct KeyOptions {
  bool match_empty = false;
  bool trim = false;  ///< Spaces and tabs around a value are not part of the key.
};

/// The rows of a table. One whose key can match nothing goes straight to the result, or nowhere.
class TableSource final : public RowSource {
 public:
  TableSource(Side side, common::TableReader& table, std::optional<std::uint64_t> size,
              const Result& result, KeyOptions key_options)
      : side_(side), table_(table), size_(size), result_(result), key_options_(key_options) {}

  std::optional<std::uint64_t> size() const override { return size_; }
  bool read(common::Chunk& chunk, const common::ChunkRequest& request) override;
  std::string_view rows(Worker& worker, std::size_t& position) override;

  std::uint64_t row_count() const { return row_count_; }
  /// The key of the first row, for a message.
  const std::string& first_key() const { return first_key_; }

 private:
  struct Encoded {
    const char* end;
    bool has_empty_part;  ///< Of its key.
  };
  /// Writes `row` as a Row at `start`.
  Encoded encode(const common::RowParser& row, char* start, common::Buffer& scratch) const;

  Side side_;
  common::TableReader& table_;
  std::optional<std::uint64_t> size_;
  const Result& result_;
  KeyOptions key_options_;
  std::atomic<std::uint64_t> row_count_ = 0;
  std::string first_key_;
};

}  // namespace ghj::tables
