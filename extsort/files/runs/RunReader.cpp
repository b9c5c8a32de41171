#include "extsort/files/runs/RunReader.hpp"

#include <algorithm>

namespace extsort::files {

bool RunReader::refill() {
  if (unread_.size == 0) return false;
  const std::string_view cut(segment_.data(), end_);
  char* buffer = buffer_.room_for(read_bytes_);
  if (!cut.empty()) std::memmove(buffer, cut.data(), cut.size());
  const std::size_t count = std::min<std::uint64_t>(read_bytes_ - cut.size(), unread_.size);
  file_->read_at(unread_.offset, {buffer + cut.size(), count});
  unread_.offset += count;
  unread_.size -= count;
  segment_ = {buffer, buffer};
  end_ = buffer + cut.size() + count;
  return true;
}

}  // namespace extsort::files
