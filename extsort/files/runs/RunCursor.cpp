#include "extsort/files/runs/RunCursor.hpp"

#include <algorithm>

namespace extsort::files {

bool RunCursor::refill() {
  if (next_range_ == ranges_.size()) return false;
  auto filled = static_cast<std::size_t>(end_ - segment_.data());
  if (filled > 0) std::memmove(buffer_.data(), segment_.data(), filled);
  while (filled < buffer_.size() && next_range_ < ranges_.size()) {
    FileRange& unread = ranges_[next_range_];
    const std::size_t count = std::min<std::uint64_t>(buffer_.size() - filled, unread.size);
    unread.file->read_at(unread.offset, buffer_.subspan(filled, count));
    filled += count;
    unread.offset += count;
    unread.size -= count;
    if (unread.size == 0) ranges_[next_range_++].file.reset();
  }
  segment_ = {buffer_.data(), 0};
  end_ = buffer_.data() + filled;
  return true;
}

}  // namespace extsort::files
