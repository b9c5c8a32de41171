#pragma once

#include <cstdint>
#include <mutex>
#include <string_view>
#include <vector>

#include "common/table/TableReader.hpp"
#include "ghj/tables/JoinKind.hpp"
#include "ghj/tables/Row.hpp"

namespace ghj::tables {

/// The table that a join writes: the left table's columns and, if it gives pairs, the right
/// table's that are not keys. Threads write to it through a ResultWriter each.
class Result {
 public:
  /// Writes the header, if the tables have one.
  Result(const common::TableReader& left, const common::TableReader& right, const JoinKind& kind,
         common::File& file);

  const JoinKind& kind() const { return kind_; }
  char separator() const { return separator_; }
  /// The columns of the right table that the result has.
  const std::vector<std::size_t>& right_columns() const { return right_columns_; }
  std::uint64_t rows() const { return rows_; }

 private:
  friend class ResultWriter;

  void write_header(const common::TableReader& left, const common::TableReader& right);

  JoinKind kind_;
  char separator_;
  std::vector<std::size_t> right_columns_;
  std::string no_right_fields_;
  /// For each left column, the part of the key that it holds, or -1.
  std::vector<int> key_part_of_;

  std::mutex writing_;
  common::File& file_;
  std::uint64_t rows_ = 0;
};

/// One thread's buffer for a Result.
class ResultWriter {
 public:
  ResultWriter(Result& result, std::size_t buffer_bytes)
      : result_(result), buffer_bytes_(buffer_bytes) {}

  /// `row` is of `side`, and `partner` of the other.
  void add_pair(Side side, const Row& row, const Row& partner) {
    side == kLeft ? add(row.text(), partner.text()) : add(partner.text(), row.text());
  }
  /// Adds a row without a partner's fields.
  void add_alone(Side side, const Row& row);

  void flush();

 private:
  /// Padding must follow both.
  void add(std::string_view left, std::string_view right) {
    if (has_one_column_) [[unlikely]] {
      add_only_field(left);
    } else {
      char* out = buffer_.room_for(left.size() + right.size() + 1);
      out = common::copy_padded(common::copy_padded(out, left), right);
      *out++ = '\n';
      buffer_.end_at(out);
    }
    ++rows_;
    if (buffer_.size() >= buffer_bytes_) flush();
  }

  /// Quotes a blank field, which readers would skip as a blank line.
  void add_only_field(std::string_view field);

  Result& result_;
  bool has_one_column_ = result_.key_part_of_.size() + result_.right_columns_.size() == 1;
  std::size_t buffer_bytes_;
  common::Buffer buffer_;
  std::uint64_t rows_ = 0;
  common::Buffer left_fields_;
  std::vector<std::string_view> key_parts_;
};

}  // namespace ghj::tables
