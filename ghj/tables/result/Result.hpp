#pragma once

#include <cstdint>
#include <mutex>
#include <string_view>
#include <vector>

#include "common/table/TableReader.hpp"
#include "ghj/tables/result/JoinKind.hpp"
#include "ghj/tables/result/Row.hpp"
#include "ghj/tables/result/RowSorter.hpp"

namespace ghj::tables {

/// The table that a join writes: the left table's columns and, if it has pairs, the right
/// table's that are not keys. Threads write to it through a ResultBuffer each.
class Result {
 public:
  Result(const common::TableReader& left, const common::TableReader& right, const JoinKind& kind,
         common::Dialect dialect, common::Sink& file);

  /// Writes the header, if a table that contributes columns has one. A right name that is taken
  /// gets `suffix`.
  void write_header(const std::string& suffix);

  /// Makes the rows wait in `sorter`, ordered by the lines of their left and right rows, which must
  /// be numbered. Call it before a ResultBuffer is made.
  void hold_rows_in(RowSorter& sorter) { sorter_ = &sorter; }
  void write_held_rows(const common::ProgressSink& progress);

  const JoinKind& kind() const { return kind_; }
  const common::Dialect& dialect() const { return dialect_; }
  /// The columns of the right table that the result has.
  const std::vector<std::size_t>& right_columns() const { return right_columns_; }
  std::uint64_t rows() const { return rows_; }

 private:
  friend class ResultBuffer;

  bool has_one_column() const { return key_part_of_.size() + right_columns_.size() == 1; }
  /// Appends the field of a result with one column. A blank one gets quotes, or readers would skip
  /// it as a blank line. So does one with a quote, since nothing shows them that this is not CSV.
  void append_only_field(common::Buffer& out, std::string_view field) const;

  const common::TableReader& left_;
  const common::TableReader& right_;
  JoinKind kind_;
  common::Dialect dialect_;
  std::vector<std::size_t> right_columns_;
  common::Buffer no_right_fields_;
  /// For each left column, the part of the key that it holds, or -1.
  std::vector<int> key_part_of_;
  RowSorter* sorter_ = nullptr;

  std::mutex
      write_mutex_;  ///< Guards `file_` and `rows_`. Taken with no other lock of the join held.
  common::Sink& file_;
  std::uint64_t rows_ = 0;
};

/// One thread's buffer for a Result. If it fills while another thread writes, it goes on growing
/// for a while: a thread that waited would sleep, and wake late.
class ResultBuffer {
 public:
  ResultBuffer(Result& result, std::size_t buffer_bytes)
      : result_(result), buffer_bytes_(buffer_bytes) {}

  /// `row` is of `side`, and `partner` of the other.
  void add_pair(Side side, const Row& row, const Row& partner) {
    side == kLeft ? add(row.text(), partner.text(), row.start(), partner.start())
                  : add(partner.text(), row.text(), partner.start(), row.start());
  }
  /// Adds a row without a partner's fields.
  void add_single(Side side, const Row& row);

  void flush();

 private:
  static constexpr std::size_t kMaxBuffers = 3;

  /// Padding must follow both texts. They come from the Rows at those places, or from none.
  void add(std::string_view left, std::string_view right, const char* left_row,
           const char* right_row) {
    if (takes_slow_path_) [[unlikely]] {
      add_slow_path(left, right, left_row, right_row);
    } else {
      append(left, right);
    }
    ++rows_;
    if (buffer_.size() >= flush_at_bytes_) try_flush();
  }

  void append(std::string_view left, std::string_view right) {
    char* out = buffer_.room_for(left.size() + right.size() + 1);
    out = common::copy_padded(common::copy_padded(out, left), right);
    *out++ = '\n';
    buffer_.end_at(out);
  }

  void add_slow_path(std::string_view left, std::string_view right, const char* left_row,
                     const char* right_row);
  /// Writes the buffer, unless that would mean waiting and it can still grow.
  void try_flush();
  void write();

  Result& result_;
  bool takes_slow_path_ = result_.has_one_column() || result_.sorter_ != nullptr;
  std::size_t buffer_bytes_;
  std::size_t flush_at_bytes_ = buffer_bytes_;
  common::Buffer buffer_;
  std::uint64_t rows_ = 0;
  common::Buffer left_fields_;
  std::vector<std::string_view> key_parts_;
  RowSorter::RunBuffer* run_buffer_ = nullptr;
};

}  // namespace ghj::tables
