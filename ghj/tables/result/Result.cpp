#include "ghj/tables/result/Result.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "common/bytes/Ascii.hpp"
#include "common/table/parse/Field.hpp"
#include "ghj/tables/result/ColumnNamer.hpp"

namespace ghj::tables {

Result::Result(const common::TableReader& left, const common::TableReader& right,
               const JoinKind& kind, common::Dialect dialect, common::Sink& file)
    : left_(left),
      right_(right),
      kind_(kind),
      dialect_(std::move(dialect)),
      key_part_of_(left.format().columns, -1),
      file_(file) {
  no_right_fields_.room_for(0);  // Padding follows it even if it stays empty.
  for (std::size_t column = 0; kind.pairs && column < right.format().columns; ++column) {
    if (std::count(right.keys().begin(), right.keys().end(), column) == 0) {
      right_columns_.push_back(column);
      common::append_separator(no_right_fields_, dialect_);
    }
  }
  for (std::size_t part = left.keys().size(); part-- > 0;) {
    key_part_of_[left.keys()[part]] = static_cast<int>(part);
  }
}

void Result::write_header(const std::string& suffix) {
  common::Names names = left_.header();
  if (names.empty()) {
    if (right_.header().empty() || !kind_.pairs) return;
    for (const int part : key_part_of_) {
      names.push_back(part < 0 ? ""
                               : right_.header()[right_.keys()[static_cast<std::size_t>(part)]]);
    }
  }
  ColumnNamer namer(names, suffix);
  for (const std::size_t column : right_columns_) {
    names.push_back(right_.header().empty() ? "" : namer.name_for(right_.header()[column]));
  }
  common::Buffer fields;
  for (const std::string& name : names) {
    if (&name != &names.front()) common::append_separator(fields, dialect_);
    common::append_field(fields, name, dialect_);
  }
  common::Buffer header;
  has_one_column() ? append_only_field(header, fields.view()) : header.append(fields.view());
  header.append('\n');
  file_.write(header.view());
}

void Result::append_only_field(common::Buffer& out, std::string_view field) const {
  if (dialect_.quote && common::trimmed(field).empty()) {
    out.append(*dialect_.quote + std::string(field) + *dialect_.quote);
  } else if (!left_.format().shows_separator && dialect_.is_ordinary() && !field.starts_with('"') &&
             field.find('"') != std::string_view::npos) {
    common::append_field(out, field, common::Dialect());
  } else {
    out.append(field);
  }
}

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
  if (side == kLeft) {
    return add(row.text(), result_.no_right_fields_.view(), row.start(), nullptr);
  }
  split_key(row.spelling(), key_parts_);
  left_fields_.reset(buffer_bytes_);
  left_fields_.room_for(0);
  for (const int& part : result_.key_part_of_) {
    if (&part != result_.key_part_of_.data())
      common::append_separator(left_fields_, result_.dialect_);
    if (part >= 0) {
      common::append_field(left_fields_, key_parts_[static_cast<std::size_t>(part)],
                           result_.dialect_);
    }
  }
  add(left_fields_.view(), row.text(), nullptr, row.start());
}

void ResultBuffer::add_slow_path(std::string_view left, std::string_view right,
                                 const char* left_row, const char* right_row) {
  if (result_.has_one_column()) {
    result_.append_only_field(buffer_, left);
    buffer_.append('\n');
  } else {
    append(left, right);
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
