#include "ghj/tables/result/Result.hpp"

#include <algorithm>
#include <utility>

namespace ghj::tables {

void Result::write_held_rows(std::size_t threads, const common::ProgressSink& progress) {
  constexpr std::size_t kWriteBytes = 256 << 10;
  RowSorter::Merge merge(*sorter_);
  std::uint64_t merged = 0;
  // One thread merges the next rows while another writes.
  std::vector<common::Buffer> buffers(std::min<std::size_t>(threads, 2));
  common::run_workers(
      buffers,
      [&](common::Buffer& rows, common::Turn& turn) {
        for (; rows.size() < kWriteBytes && merge.next(); ++merged) {
          const std::string_view row = merge.entry().bytes;
          if (row.size() > kWriteBytes) turn.wait();  // Only one of them holds a long row.
          rows.end_at(common::copy_padded(rows.room_for(row.size()), row));
        }
        if (rows.size() >= kWriteBytes) progress("rows put in order", merged, rows_);
        return !rows.empty();
      },
      [&](common::Buffer& rows, common::Turn& turn) {
        turn.wait();
        file_.write(rows.view());
        rows.reset(kWriteBytes);
      });
}

void ResultBuffer::add_single(Side side, const Row& row) {
  if (side == kLeft) return add(row.text(), result_.layout_.absent_right(), row.start(), nullptr);
  split_key(row.spelling(), key_parts_);
  absent_left_.reset(buffer_bytes_);
  result_.layout_.append_absent_left(absent_left_, key_parts_);
  add(absent_left_.view(), row.text(), nullptr, row.start());
}

void ResultBuffer::add_slow_path(std::string_view left, std::string_view right,
                                 const char* left_row, const char* right_row) {
  if (result_.layout_.is_plain()) {
    append(left, right);
  } else {
    using enum ResultLayout::Origin;
    const bool has_partner = right_row != nullptr || result_.kind_.matched[kLeft];
    const auto origin = left_row == nullptr ? kRightOnly : has_partner ? kBoth : kLeftOnly;
    result_.layout_.append_row(buffer_, {left, right}, origin, pieces_);
  }
  if (result_.sorter_ == nullptr) return;
  const auto number_of = [](const char* row) {
    return row != nullptr ? Row(row).number() : RowSorter::kLast;
  };
  if (run_buffer_ == nullptr) run_buffer_ = &result_.sorter_->new_buffer();
  run_buffer_->add({{number_of(left_row), number_of(right_row)}, buffer_.view()});
  buffer_.reset(buffer_bytes_);
}

void ResultBuffer::write_held_rows(common::Turn& turn) {
  if (run_buffer_ == nullptr) return;
  turn.wait();
  if (!result_.holds_rows_in_memory()) return;
  for (const RowSorter::Entry& entry : run_buffer_->take()) {
    buffer_.end_at(common::copy_padded(buffer_.room_for(entry.bytes.size()), entry.bytes));
    if (buffer_.size() >= buffer_bytes_) flush();
  }
  flush();
}

void ResultBuffer::try_flush() {
  if (buffer_.size() >= kMaxBuffers * buffer_bytes_) return flush();
  flush_at_bytes_ = buffer_.size() + buffer_bytes_ / 16;
  if (const std::unique_lock lock(result_.write_mutex_, std::try_to_lock); lock) write();
}

void ResultBuffer::flush() {
  const std::scoped_lock lock(result_.write_mutex_);
  write();
}

void ResultBuffer::write() {
  if (!buffer_.empty()) result_.file_.write(buffer_.view());
  result_.rows_ += std::exchange(rows_, 0);
  buffer_.reset(kMaxBuffers * buffer_bytes_);
  flush_at_bytes_ = buffer_bytes_;
}

}  // namespace ghj::tables
