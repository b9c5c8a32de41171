#include "extsort/files/RunReader.hpp"

#include <algorithm>

namespace extsort::files {

bool RunReader::next_segment(std::size_t cost_bytes) {
  segment_.remove_prefix(segment_.size());
  if (!Record::is_whole(segment_.data(), end_)) {
    if (unread_.size == 0) return false;
    refill();
  }
  const char* const end = end_;
  const char* at = segment_.data();
  const char* last = nullptr;
  std::size_t cost = 0;
  do {
    const Record record(at);
    last = at;
    at = record.end();
    cost += record.stored_size() + kRecordOverheadBytes;
  } while (cost < cost_bytes && Record::is_whole(at, end));
  segment_ = {segment_.data(), at};
  last_ = last;
  cost_bytes_ = cost;
  return true;
}

void RunReader::refill() {
  const std::string_view cut(segment_.data(), end_);
  char* buffer = buffer_.room_for(read_bytes_);
  if (!cut.empty()) std::memmove(buffer, cut.data(), cut.size());
  const std::size_t count = std::min<std::uint64_t>(read_bytes_ - cut.size(), unread_.size);
  file_->read_at(unread_.offset, {buffer + cut.size(), count});
  unread_.offset += count;
  unread_.size -= count;
  segment_ = {buffer, 0};
  end_ = buffer + cut.size() + count;
}

}  // namespace extsort::files
