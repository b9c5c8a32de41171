#include "ghj/tables/result/Result.hpp"

#include <limits>
#include <utility>

namespace ghj::tables {

void Result::write_held_rows(const common::ProgressSink& progress) {
  constexpr std::size_t kWriteBytes = 256 << 10;
  common::Buffer rows;
  std::uint64_t written = 0;
  sorter_->merge([&](const RowSorter::Entry& entry) {
    rows.end_at(common::copy_padded(rows.room_for(entry.bytes.size()), entry.bytes));
    ++written;
    if (rows.size() < kWriteBytes) return;
    file_.write(rows.view());
    rows.reset(kWriteBytes);
    progress("rows put in order", written, rows_);
  });
  if (!rows.empty()) file_.write(rows.view());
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
  const auto line_of = [](const char* row) {
    return row != nullptr ? Row(row).line() : std::numeric_limits<std::uint64_t>::max();
  };
  if (run_buffer_ == nullptr) run_buffer_ = &result_.sorter_->new_buffer();
  run_buffer_->add({{line_of(left_row), line_of(right_row)}, buffer_.view()});
  buffer_.reset(buffer_bytes_);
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
