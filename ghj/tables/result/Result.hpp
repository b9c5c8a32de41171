#pragma once

#include <cstdint>
#include <mutex>
#include <string_view>
#include <vector>

#include "common/io/File.hpp"
#include "common/system/Pipeline.hpp"
#include "ghj/tables/result/JoinKind.hpp"
#include "ghj/tables/result/ResultLayout.hpp"
#include "ghj/tables/result/Row.hpp"
#include "ghj/tables/result/RowSorter.hpp"

namespace ghj::tables {

/// The table that a join writes. Threads write to it through a ResultBuffer each.
class Result {
 public:
  Result(const ResultLayout& layout, const JoinKind& kind, common::Sink& file)
      : layout_(layout), kind_(kind), file_(file) {}

  void write_header() {
    if (!layout_.header().empty()) file_.write(layout_.header());
  }

  /// Makes the rows wait in `sorter`, ordered by the numbers of their left and right rows, which
  /// must have them. Call it before a ResultBuffer is made.
  void hold_rows_in(RowSorter& sorter) { sorter_ = &sorter; }
  /// Whether rows wait in a sorter, and all of them in its memory.
  bool holds_rows_in_memory() const { return sorter_ != nullptr && !sorter_->has_spilled(); }
  /// Writes all that wait. No row may be added meanwhile, and later ones must sort after them.
  void write_held_rows(std::size_t threads, const common::ProgressSink& progress);

  const JoinKind& kind() const { return kind_; }
  const ResultLayout& layout() const { return layout_; }
  std::uint64_t rows() const { return rows_; }

 private:
  friend class ResultBuffer;

  const ResultLayout& layout_;
  JoinKind kind_;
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
  /// Adds a row without a partner's fields: one that has none, or one of a semi join.
  void add_single(Side side, const Row& row);

  /// Writes the rows that it holds for the sorter, unless that has spilled. They must sort before
  /// all that later tasks add.
  void write_held_rows(common::Turn& turn);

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
  bool takes_slow_path_ = !result_.layout_.is_plain() || result_.sorter_ != nullptr;
  std::size_t buffer_bytes_;
  std::size_t flush_at_bytes_ = buffer_bytes_;
  common::Buffer buffer_;
  std::uint64_t rows_ = 0;
  common::Buffer absent_left_;
  std::vector<std::string_view> key_parts_;
  ResultLayout::Pieces pieces_;
  RowSorter::RunBuffer* run_buffer_ = nullptr;
};

}  // namespace ghj::tables
